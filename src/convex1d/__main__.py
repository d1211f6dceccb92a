from convex1d.cli.main import main

main()

"""The entry point of the `convex1d` command."""


def main() -> None:
    try:
        from convex1d.cli.main import run
    except KeyboardInterrupt:  # loading numpy takes long enough for a Ctrl-C to land in it
        raise SystemExit(130) from None
    run()


if __name__ == "__main__":
    main()

"""The entry point of the `convex1d` command."""

import gc
import os


def main() -> None:
    # Imports and large answers make many small objects and no garbage, and no command gains from
    # BLAS's threads. Left alone, the two take a good part of a short run.
    gc.set_threshold(200_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from convex1d.cli.main import run
    except KeyboardInterrupt:  # loading numpy takes long enough for a Ctrl-C to land in it
        raise SystemExit(130) from None
    gc.freeze()
    run()


if __name__ == "__main__":
    main()

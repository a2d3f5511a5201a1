"""Where the `fleetlife` command and `python -m fleetlife` start."""

from fleetlife.cli.interrupts import leaving_on_ctrl_c, leaving_the_solver


def main() -> None:
    with leaving_on_ctrl_c(), leaving_the_solver():
        from fleetlife.cli import app

        app.main()


if __name__ == "__main__":
    main()

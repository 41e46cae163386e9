"""The program's entry. It sees to Ctrl+C before anything slow is imported."""

from transpot.base.interrupts import ended_by_ctrl_c
from transpot.base.latency import starting


def main() -> None:
    with ended_by_ctrl_c():
        with starting():
            from transpot.frontends.cli import app

        app.main()


if __name__ == "__main__":
    main()

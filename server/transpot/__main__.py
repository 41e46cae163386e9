"""The program's entry. It sees to Ctrl+C before anything slow is imported."""

from transpot.base.interrupts import ended_by_ctrl_c


def main() -> None:
    with ended_by_ctrl_c():
        from transpot.frontends.cli import app

        app.main()


if __name__ == "__main__":
    main()

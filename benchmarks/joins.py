"""Time verify_function, with the package that lies in a given folder. It prints the seconds."""

import sys

from .measure import least_times


def main(name: str, folder: str) -> None:
    sys.path.insert(0, folder)
    import serendip_cli as sd

    words = ("hex20",) if name == "hex20" else ("Q-", 8, 0)
    basis = sd.basis(*words, variant="nodal" if name == "hex20" else "gll")

    def check() -> None:
        assert sd.verify_function(lambda x: basis.tabulate(x)[0], *words, n=3, batched=True).ok

    print(least_times(20 if name == "hex20" else 3, 1, check=check)["check"])


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Our bases as other people would write them, with names, layout and temporaries at random."""

import re

from serendip_cli.algebra.spelling import spell

# For each notation: the file's ending, some sets of coordinates, and the first index.
NOTATIONS = {
    "c": (".c", ["r s t", "xi[0] xi[1] xi[2]", "pt.x pt.y pt.z", "p(0) p(1) p(2)"], 0),
    "fixed": (".f", ["xi et ze", "R S T", "xi(1) xi(2) xi(3)"], 1),
    "free": (".f90", ["xi eta zeta", "p%x p%y p%z", "u v w"], 1),
    "matlab": (".m", ["xi eta zeta", "X(:,1) X(:,2) X(:,3)", "r s t"], 1),
    "python": (".py", ["x y z", "p[0] p[1] p[2]", "ξ η ζ"], 0),
    "julia": (".jl", ["ξ η ζ", "x[1] x[2] x[3]", "ξ_x ξ_y ξ_z"], 1),
    "rust": (".rs", ["x y z", "xi[0] xi[1] xi[2]"], 0),
    "maple": (".mpl", ["xi eta zeta", "x[1] x[2] x[3]"], 1),
    "mathematica": (".wl", [r"\[Xi] \[Eta] \[Zeta]", "x y z"], 1),
    "latex": (".tex", [r"\xi \eta \zeta", r"\xi_1 \xi_2 \xi_3", "r s t"], 1),
    "notes": (".txt", ["x y z", "ξ η ζ", "r s t"], 1),
}
POWERS = {"c": r"pow(\1, \2)", "rust": r"\1.powi(\2)", "matlab": r"\1.^\2"}
POWERS |= dict.fromkeys(["fixed", "free", "python"], r"\1**\2")
SUFFIXES = {"c": [".0", ".f"], "fixed": [".d0"], "free": [".0_wp"], "rust": [".0", ".0_f64"]}
FACTOR = re.compile(r"\([xyz] [-+] 1\)")


class Printer:
    def __init__(self, notation, random, temporaries=True):
        self.notation, self.random = notation, random
        self.ending, coordinates, self.first = NOTATIONS[notation]
        self.names = random.choice(coordinates).split()
        self.array = random.choice(
            ["N", "phi", "shp", "H"] if notation != "latex" else ["N", r"\phi"]
        )
        self.suffix = random.choice(SUFFIXES.get(notation, [""]))
        self.temporaries = {} if temporaries and random.random() < 0.5 else None

    def formula(self, text):
        """From Python's syntax."""
        if self.temporaries is not None:
            name = "L_{{{}}}" if self.notation == "latex" else "L{}"
            text = FACTOR.sub(
                lambda m: self.temporaries.setdefault(m[0], name.format(len(self.temporaries))),
                text,
            )
        return self.spelled(text)

    def spelled(self, text):
        text = re.sub(r"(?<![\w{])(?<!\*\*)\d+", lambda m: m[0] + self.suffix, text)
        text = re.sub(r"([xyz]|\([^()]*\))\*\*(\d)", POWERS.get(self.notation, r"\1^\2"), text)
        text = re.sub(r"\b[xyz]\b", lambda m: self.names["xyz".index(m[0])], text)
        if self.notation in ("latex", "mathematica") or (
            self.notation == "notes" and self.random.random() < 0.5
        ):
            text = text.replace("*", " ")
        return text.replace(" ", "") if self.notation == "matlab" else text

    def wrapped(self, line):
        places = [m.start() for m in re.finditer(r"(?<=[\w)])\*(?=\()", line)]
        joints = {
            "c": "\n    ",
            "rust": "\n ",
            "fixed": "\n     &  ",
            "free": " &\n  ",
            "matlab": " ...\n",
            "python": " \\\n  ",
            "maple": "\n",
        }
        if not places or self.notation not in joints or self.random.random() < 0.7:
            return line
        at = self.random.choice(places)
        return line[:at] + joints[self.notation] + line[at:]

    def assignment(self, target, text):
        pattern = {
            **{"c": "{} = {};", "rust": "{} = {};", "fixed": "      {}={}", "matlab": "{} = {};"},
            **{"maple": "{} := {}:", "latex": "{} &= {} \\\\", "mathematica": "{} = {};"},
        }.get(self.notation, "{}" + " " * self.random.randint(0, 3) + "= {}")
        return self.wrapped(pattern.format(target, text))

    def entry(self, *index):
        index = [str(i + self.first) for i in index]
        if self.notation in ("fixed", "free", "matlab"):
            return f"{self.array}({','.join(index)})"
        if self.notation in ("c", "rust"):
            return self.array + "".join(f"[{i}]" for i in index)
        if self.notation in ("latex", "notes"):
            return f"{self.array}_{{{index[0]}}}"
        return f"{self.array}[{', '.join(index)}]"

    def listed(self, items, outer=False):
        if self.notation == "latex":
            return r"\begin{pmatrix}" + r" \\ ".join(items) + r"\end{pmatrix}"
        if self.notation == "matlab":
            return (
                "["
                + (
                    self.random.choice([";", "\n"]) if outer else self.random.choice([" ", ", "])
                ).join(items)
                + "]"
            )
        brackets = "{}" if self.notation in ("c", "mathematica") else "[]"
        return brackets[0] + (",\n  " if outer else ", ").join(items) + brackets[1]

    def text(self, rows):
        """Of rows of components in Python's syntax."""
        rows = [[self.formula(text) for text in row] for row in rows]
        vector, fortran = len(rows[0]) > 1, self.notation in ("fixed", "free")
        if not fortran and self.random.random() < 0.3 and not (vector and self.notation == "latex"):
            items = [self.listed(row) if vector else row[0] for row in rows]
            lines = [self.assignment(self.array, self.listed(items, outer=True))]
        elif vector and (
            self.notation in ("latex", "notes")
            or (self.notation == "python" and self.random.random() < 0.5)
        ):
            lines = [self.assignment(self.entry(i), self.listed(row)) for i, row in enumerate(rows)]
        else:
            lines = [
                self.assignment(self.entry(*(i, j)[: 1 + vector]), text)
                for i, row in enumerate(rows)
                for j, text in enumerate(row)
            ]
            self.random.shuffle(lines)
        declare = {"c": "const double ", "rust": "let "}.get(self.notation, "")
        head = [
            self.assignment(declare + name, self.spelled(text))
            for text, name in (self.temporaries or {}).items()
        ]
        body = "\n".join(head + lines) + "\n"
        return f"\\begin{{align}}\n{body}\\end{{align}}\n" if self.notation == "latex" else body


def rows_of(basis):
    return [spell(function.terms, basis.frame, "python") for function in basis]

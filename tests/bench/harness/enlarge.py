"""Makes long programs, most by editing the text of the large one, whose layout is regular."""

import re
from typing import Callable

from .measure import PROGRAMS


def many_functions(language: str, copies: int) -> str:
    """Each copy has functions of its own, and the main function runs the copies in turn."""
    text = (PROGRAMS / f"large/large.{language}").read_text()
    if language == "gr8":
        text = text.replace("public small function covfefe", "small function fnmain")
        calls = "".join(f"  do fnmain{copy}\n" for copy in range(copies))
        main = f"define public small function covfefe as\n{calls}  return 0\n"
    else:
        text = text.replace("\nbegin\n", "\nauto fnmain = () -> int {\n")
        text = text.replace("\nend\n", "\n};\n")
        calls = "".join(f"  fnmain{copy}();\n" for copy in range(copies))
        main = f"begin\n{calls}  return 0;\nend\n"
    return "".join(re.sub(r"\bfn[a-z]+", rf"\g<0>{copy}", text) for copy in range(copies)) + main


# What turns a body into straight code that leaves its result in `carried`. LPIS has no `stop`,
# and every loop in the large program ends without it.
FLATTENING = [
    (r"(?m)^ *(\[int\]|int) .*\n", ""),
    (r"\bfn[a-z]+\(.*\);|\binput;", "carried;"),
    (r"\breturn (.*);", r"carried = (carried + (\1)) % 10007;"),
    (r"\bstop;", "carried = carried + 1;"),
]

MML_TO_LPIS = [
    (r"\bif\b", "IF"),
    (r"\belse\b", "ELSE"),
    (r"\bwhile\b", "WHILE"),
    (r"&&", "AND"),
    (r"\|\|", "OR"),
    (r"~", "NOT"),
    (r"(?m)^( *)(.*)!!$", r'\1WRITE \2; WRITE "\\n";'),
]


def rewrite(text: str, rules: list[tuple[str, str]]) -> str:
    for pattern, replacement in rules:
        text = re.sub(pattern, replacement, text)
    return text


def one_function(language: str, copies: int) -> str:
    """Every body in a row, each with variables of its own, so that their number grows too."""
    text = (PROGRAMS / "large/large.mml").read_text()
    bodies = re.findall(r"(?ms)^(?:auto [^\n]*|begin)\n(.*?)^(?:\};|end)$", text)
    variables = ["carried"]
    code = []
    for number, body in enumerate([rewrite(body, FLATTENING) for body in bodies] * copies):
        body = re.sub(r"\b([xp][a-z]|[ij])\b", rf"\g<0>{number}", body)
        names = sorted(set(re.findall(rf"\b[a-z]+{number}\b", body)))
        variables += names
        parameters = [name for name in names if name.startswith("p")]
        code += [f"  {name} = carried + {index};\n" for index, name in enumerate(parameters)]
        code.append(body)
    if language == "lpis":
        return (f"VAR va[16], vb[16], {', '.join(variables)};\nBEGINNING\n  READ carried;\n"
                f"{rewrite(''.join(code), MML_TO_LPIS)}END\n")
    declarations = " ".join(f"int {name};" for name in variables)
    clearing = " ".join(f"va[{index}] = vb[{index}] = 0;" for index in range(16))
    return (f"begin\n  [int] va = [16]; [int] vb = [16]; {declarations}\n  {clearing}\n"
            f"  carried = input;\n{''.join(code)}  return 0;\nend\n")


BRANCHES = 4000


def many_branches(language: str, copies: int) -> str:
    """Each branch sets another variable, and all of them are read at the end."""
    numbers = range(BRANCHES * copies)
    if language == "lpis":
        return "".join([
            "VAR given, total", *(f",\n  v{n}" for n in numbers), ";\nBEGINNING\n  READ given;\n",
            *(f"  IF (given % {n + 2} == 1) {{ v{n} = given + {n}; }}\n" for n in numbers),
            *(f"  total = total * 3 + v{n};\n" for n in numbers), "  WRITE total;\nEND\n"])
    return "".join([
        "begin\n  int given = input;\n  int total = 0;\n", *(f"  int v{n} = 0;\n" for n in numbers),
        *(f"  if (given % {n + 2} == 1) v{n} = given + {n};\n" for n in numbers),
        *(f"  total = total * 3 + v{n};\n" for n in numbers), "  total!!\nend\n"])


SHAPES: list[tuple[str, str, Callable[[str, int], str]]] = [
    ("gr8", "many functions", many_functions),
    ("mml", "many functions", many_functions),
    ("mml", "one function", one_function),
    ("lpis", "one function", one_function),
    ("mml", "many branches", many_branches),
    ("lpis", "many branches", many_branches),
]

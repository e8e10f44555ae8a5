"""Breaks a generated core in one place at a time, and counts the breaks that its testbench catches.

    python3 sim/mutate.py KIT [--within MODULE] [--sample N] [--seed S] [--at-least PERCENT]

KIT is a folder that `wangnet generate` wrote. It is left as it is. Needs Icarus Verilog.
"""

import argparse
import random
import re
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

OPERATORS = {
    "+": "-",
    "-": "+",
    "*": "+",
    "&&": "||",
    "||": "&&",
    "&": "|",
    "|": "&",
    "^": "|",
    "!": "",
    "~": "",
    ">>>": ">>",
    ">>": "<<",
    "<<": ">>",
}
# An order moves by one step, which is harder to catch than its opposite.
COMPARISONS = {"==": "!=", "!=": "==", "<": "<=", "<=": "<", ">": ">=", ">=": ">"}
RADIXES = {"b": 2, "d": 10, "h": 16}

TOKEN = re.compile(
    r"""
    (?P<no_logic> //[^\n]* | `[^\n]* | @\(\*\) | \(\*.*?\*\) | wire\ unused\w*\ =[^;]*; )
    | (?P<wiring> for\ \([^\n]* | \[[^\]]*\] | /\*.*?\*/ )
    | (?P<label> ^\ *\d+'\w+: )
    | (?P<assignment> ^\ *(?:\w+:\ )?\w+(?:\[[^\]]*\])?\ <=\ )
    | (?P<constant> (?P<bits>\d+)'(?P<sign>s?)(?P<radix>[bdh])(?P<digits>[0-9a-f]+) )
    | (?P<symbol> >>> | >> | << | && | \|\| | [=!<>]= | [-+*&|^!~<>] )
    """,
    re.VERBOSE | re.MULTILINE,
)


@dataclass(frozen=True)
class Mutant:
    """The core's text with one span replaced."""

    kind: str
    start: int
    end: int
    replacement: str

    def apply(self, text: str) -> str:
        return text[: self.start] + self.replacement + text[self.end :]

    def module(self, text: str) -> str:
        return text[text.rindex("\nmodule ", 0, self.start) : self.start].split(maxsplit=2)[1]

    def describe(self, text: str) -> str:
        """Its line, its module, and the change in place."""
        before, after = text[: self.start], text[self.end :]
        lines = before.split("\n")
        change = f"[[{text[self.start : self.end]} => {self.replacement}]]"
        rest = after.partition("\n")[0]
        return f"{len(lines)} {self.module(text)}: {lines[-1].lstrip()}{change}{rest}"


def mutants(text: str) -> Iterator[Mutant]:
    """One for each operator, comparison and sized constant. A constant's lowest bit is flipped."""
    for token in TOKEN.finditer(text):
        symbol = token["symbol"]
        if token["constant"]:
            value = int(token["digits"], RADIXES[token["radix"]]) ^ 1
            yield Mutant("constant", *token.span(), f"{token['bits']}'{token['sign']}d{value}")
        elif symbol in COMPARISONS:
            yield Mutant("comparison", *token.span(), COMPARISONS[symbol])
        elif symbol:
            yield Mutant("operator", *token.span(), OPERATORS[symbol])


def subtree(text: str, top: str) -> set[str]:
    """A module, and all that it instantiates at any depth."""
    body = text.partition(f"\nmodule {top} (")[2].partition("endmodule")[0]
    children = set(re.findall(r"^ +(\w+) \w+ \($", body, re.MULTILINE))
    return {top}.union(*(subtree(text, child) for child in children))


def solver_first(vectors: str) -> str:
    """Moves the steps of NAME_solver ahead of NAME's. They are independent, and fail sooner."""
    header, *steps = re.split(r"^(?=[A-Z])", vectors, flags=re.MULTILINE)
    return header + "".join(sorted(steps, key=lambda step: step[0] not in "JBK"))


def passes(kit: Path, name: str, text: str) -> bool:
    """Whether the testbench passes this text. No verdict is an error, and never a catch."""
    with tempfile.TemporaryDirectory() as folder:
        core, program = Path(folder, "core.v"), Path(folder, "testbench.vvp")
        core.write_text(text)
        vectors = f"{name}_vectors.txt"
        Path(folder, vectors).write_text(solver_first((kit / vectors).read_text()))
        subprocess.run(
            ["iverilog", "-g2005", "-o", program, f"{name}_tb.v", core], cwd=kit, check=True
        )
        log = subprocess.run(
            ["vvp", "-n", program], cwd=folder, check=False, capture_output=True, text=True
        ).stdout
    verdict = re.search(r"^(PASS|FAIL)", log, re.MULTILINE)
    if verdict is None:
        raise RuntimeError(f"the testbench gave no verdict:\n{log}")
    return verdict[1] == "PASS"


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("kit", type=Path, help="a folder that wangnet generate wrote")
    parser.add_argument("--within", metavar="MODULE", help="only in this module and those below it")
    parser.add_argument("--sample", type=int, metavar="N", help="try N mutants [default: all]")
    parser.add_argument("--seed", type=int, default=0, help="chooses the sample")
    parser.add_argument("--jobs", type=int, default=1, help="simulations at once")
    parser.add_argument(
        "--at-least", type=float, default=90, metavar="PERCENT", help="exit 1 below this share"
    )
    options = parser.parse_args()
    if not (options.kit / "wangnet.toml").is_file():
        parser.error(f"{options.kit} has no wangnet.toml")
    if options.jobs < 1 or (options.sample is not None and options.sample < 1):
        parser.error("--sample and --jobs must be at least 1")
    return options


def main() -> int:
    options = arguments()
    name = tomllib.loads((options.kit / "wangnet.toml").read_text())["name"]
    text = (options.kit / f"{name}.v").read_text()
    if not passes(options.kit, name, text):
        sys.exit("the core fails its testbench before any mutation")

    every = list(mutants(text))
    if options.within:
        modules = subtree(text, options.within)
        every = [mutant for mutant in every if mutant.module(text) in modules]
    if not every:
        sys.exit(f"{options.within} is no module with anything to mutate")
    count = min(options.sample or len(every), len(every))
    tried = sorted(random.Random(options.seed).sample(every, count), key=lambda m: m.start)
    survivors = []
    with ThreadPoolExecutor(options.jobs) as pool:
        verdicts = pool.map(lambda mutant: passes(options.kit, name, mutant.apply(text)), tried)
        for mutant, survived in zip(tried, verdicts, strict=True):
            if survived:
                survivors.append(mutant)
                print("survived", mutant.describe(text), flush=True)

    for kind in sorted({mutant.kind for mutant in tried}):
        total, missed = (sum(m.kind == kind for m in group) for group in (tried, survivors))
        print(f"{kind}s: caught {total - missed} of {total}")
    caught = count - len(survivors)
    print(f"caught {caught} of {count} ({100 * caught / count:.1f} %); {len(every)} are possible")
    return int(100 * caught < options.at_least * count)


if __name__ == "__main__":
    sys.exit(main())

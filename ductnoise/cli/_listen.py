"""`ductnoise listen`: a receiver's predicted spectrum as a sound that loops."""

import argparse
import sys
from pathlib import Path

from ductnoise.cli._input import BadInput, read_design, write_output
from ductnoise.engine import DesignError
from ductnoise.engine.report.sounds import sounds_by_receiver
from ductnoise.engine.solve.cases import solve_cases
from ductnoise.files.wav import noise_wav

_KINDS = {"designed": "designed", "without-silencers": "without_silencers", "criterion": "criterion"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a design file, or - for standard input")
    parser.add_argument("--receiver", metavar="ID", required=True, help="a room or a receiver on the site")
    parser.add_argument("--case", metavar="ID", help="an operating case (default: the one that governs)")
    parser.add_argument("--sound", choices=_KINDS, default="designed", help="(default: %(default)s)")
    parser.add_argument(
        "-o", "--output", metavar="OUT.wav", type=Path, required=True, help="32-bit floats, in pascals"
    )


def run(arguments: argparse.Namespace) -> int:
    design, receiver, output = read_design(arguments.file), arguments.receiver, arguments.output
    solved = solve_cases(design)
    if solved.faults:
        raise BadInput(str(DesignError(solved.faults)))
    cases = {each["case"]: each for each in sounds_by_receiver(design, solved, [receiver]).get(receiver, ())}
    if not cases:
        raise BadInput(f"--receiver: there is no room or site receiver {receiver!r}")
    case = arguments.case or solved.governing[receiver]
    if case not in cases:
        raise BadInput(f"--case: there is no case {case!r}, only {', '.join(cases)}")
    sounds = {each["kind"]: each for each in cases[case]["sounds"]}
    sounds.setdefault("without_silencers", sounds["designed"])  # no silencer changes it
    sound = next((each for kind, each in sounds.items() if kind == _KINDS[arguments.sound]), None)
    if sound is None:
        raise BadInput(f"--sound: {receiver!r} has no criterion to play")
    if sound["dba"] is None:
        raise BadInput(f"--receiver: no sound reaches {receiver!r} in the case {case!r}")
    tones = [(tone["frequency_hz"], tone["lp_db"]) for tone in sound["tones"]]
    write_output(output, noise_wav(sound["lp_db"], tones), arguments.file, "the sound")
    note = "An illustration, not a recording. Its samples are pascals, so a player may need turning up."
    print(f"{output}: {sound['dba']:.1f} dBA in the case {case!r}. {note}", file=sys.stderr)
    return 0

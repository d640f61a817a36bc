"""How long seeded plants take to tune: ``python -m benchmarks.tuning_times [SEED ...]``."""

import sys
import time
import warnings
from statistics import median

import symtppf as st
from tests.seeded_plants import seeded_plant


def timed(search, gain):
    """The CPU time of ``search``, and its γ or its refusal."""
    start = time.process_time()
    try:
        outcome = search(gain).gamma
    except st.NoAnswerError as error:
        outcome = f"refused: {error}"
    return time.process_time() - start, outcome


def main(seeds):
    warnings.simplefilter("ignore", st.SymtppfWarning)
    times, refusals = [], 0
    for seed in seeds:
        # Odd seeds have float data, so the design changes with every second seed.
        design = st.tppf if seed // 2 % 2 else st.tpf
        for search in (st.gamma_sup, st.gamma_opt):
            # A new gain for each search, so that neither uses what the other has found.
            seconds, outcome = timed(search, design(seeded_plant(seed)))
            times.append(seconds)
            refusals += isinstance(outcome, str)
            print(f"{seed:3} {search.__name__} {seconds:5.2f} s  {outcome}", flush=True)
    print(
        f"{len(times)} searches, {refusals} refused; "
        f"median {median(times):.2f} s, longest {max(times):.2f} s of CPU time"
    )


if __name__ == "__main__":
    main([int(seed) for seed in sys.argv[1:]] or range(200))

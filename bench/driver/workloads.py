"""The engines beside Lua and C++."""

from collections import defaultdict
from statistics import median

from suite import Row, seconds, table

Times = dict[str, dict[str, float]]


def workload_times(rows: list[Row]) -> Times:
    """Median seconds, by engine or peer and then by workload."""
    samples: dict[tuple[str, str], list[float]] = defaultdict(list)
    for row in rows:
        group, runner, *rest = row["name"].split("/")
        if group in ("engine", "peer") and runner != "rapidcheck":
            samples[runner, rest[0]].append(seconds(row))
    times: Times = defaultdict(dict)
    for (runner, workload), values in samples.items():
        times[runner][workload] = median(values)
    return times


def workload_table(times: Times) -> str:
    workloads = sorted({workload for row in times.values() for workload in row})
    runners = sorted(times, key=lambda runner: sum(times[runner].values()))
    return table([["milliseconds", *workloads]] + [
        [runner] + [f"{1000 * times[runner][w]:.1f}" if w in times[runner] else "-"
                    for w in workloads]
        for runner in runners])

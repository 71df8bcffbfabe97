"""Judge reslot's output by the rules of docs/problem.md and docs/events.md, sharing no code with it.

    referee.py PROBLEM                 check the problem's own placements
    referee.py PROBLEM EVENTS UPDATES  check every revision of a run (JSON Lines)

Prints the last score, or the first broken rule and exits 1.
Reads JSON only. Not judged: `sky`, and whether a better schedule exists. It knows presumed starts and a job cut short by
an outage, but not grace, expected outages, withdrawals, amendments, hours, pieces, stock or owners.
"""
from __future__ import annotations

import json
import math
import re
import sys
from bisect import bisect_left, insort
from collections import Counter, defaultdict
from datetime import datetime
from typing import Any, Iterable, NamedTuple, TypeVar

Json = dict[str, Any]
T = TypeVar("T")
FOREVER = 2**62
WEIGHTS = {"move": 600, "shift": 0, "late": 1, "makespan": 0, "penalty": 1}
UNITS = {"d": 86400, "h": 3600, "m": 60, "s": 1}
REPORTS = ("job.started", "job.delayed", "job.finished")


class Foul(Exception):
    """A broken rule."""


class Placement(NamedTuple):
    start: int
    end: int
    resources: tuple[str, ...]
    mode: int


def require(holds: object, what: str) -> None:
    if not holds:
        raise Foul(what)


def present(value: T | None, what: str) -> T:
    if value is None:
        raise Foul(what)
    return value


def instant(value: int | str | None, default: int = FOREVER) -> int:
    if value is None:
        return default
    return value if isinstance(value, int) else int(datetime.fromisoformat(value).timestamp())


def seconds(value: int | str | None, default: int = 0) -> int:
    if value is None:
        return default
    if isinstance(value, int):
        return value
    return sum(int(n) * UNITS[unit] for n, unit in re.findall(r"(\d+)([dhms])", value.lower()))


def window(raw: Any) -> tuple[int, int, int]:
    if isinstance(raw, list):
        return instant(raw[0]), instant(raw[1]), 0
    return instant(raw.get("start"), -FOREVER), instant(raw.get("end")), raw.get("penalty", 0)


def need(raw: Any) -> tuple[list[str], int]:
    if isinstance(raw, str):
        return [raw], 1
    return raw.get("any") or [raw["resource"]], raw.get("amount", 1)


def links(job: Json) -> list[Json]:
    return [{"job": link} if isinstance(link, str) else link for link in job.get("after", [])]


def placement(raw: Json | None) -> Placement | None:
    if raw is None:
        return None
    return Placement(instant(raw["start"]), instant(raw["end"]), tuple(raw.get("resources") or ()), raw.get("mode", 0))


def angle(a: Json, b: Json) -> float:
    ra1, dec1, ra2, dec2 = map(math.radians, (a["ra"], a["dec"], b["ra"], b["dec"]))
    h = math.sin((dec2 - dec1) / 2) ** 2 + math.cos(dec1) * math.cos(dec2) * math.sin((ra2 - ra1) / 2) ** 2
    return math.degrees(2 * math.asin(min(1, math.sqrt(h))))


def least_gap(resource: Json, first: Json, second: Json) -> int:
    gap = 0
    if table := resource.get("changeover"):
        a, b = first.get("family"), second.get("family")
        gap = seconds(table.get("matrix", {}).get(a, {}).get(b, table.get("default") if a != b else 0))
    if (slew := resource.get("slew")) and "target" in first and "target" in second:
        turn = math.ceil(angle(first["target"], second["target"]) / slew["rate"] - 1e-6)
        gap = max(gap, seconds(slew.get("settle")) + turn)
    return gap


class Referee:
    """Follows one schedule. A revision costs what it touches, so long runs can be judged whole."""

    def __init__(self, problem: Json) -> None:
        self.start, self.end = instant(problem["start"]), instant(problem.get("end"))
        self.now = instant(problem.get("now"), self.start)
        self.notice, self.freeze = seconds(problem.get("notice")), seconds(problem.get("freeze"))
        self.weights = WEIGHTS | problem.get("weights", {})
        self.given = {job: placement(p) for job, p in problem.get("placements", {}).items()}
        self.revision = 0
        self.resources: dict[str, Json] = {}
        self.outages: dict[str, list[Json]] = defaultdict(list)
        self.jobs: dict[str, Json] = {}
        self.followers: dict[str, set[str]] = defaultdict(set)
        self.groups: dict[str, set[str]] = defaultdict(set)
        self.placed: dict[str, Placement] = {}
        self.attempts: dict[str, Placement] = {}  # Where each job last stood when it had started
        self.holds: dict[str, list[tuple[int, int, str, int]]] = defaultdict(list)
        self.booked: dict[str, list[tuple[str, tuple[int, int, str, int]]]] = {}
        self.longest = 0
        self.reported = {job for job, p in problem.get("placements", {}).items() if p.get("state")}
        self.finished = {job for job in self.reported if problem["placements"][job]["state"] == "finished"}
        self.begun: set[str] = set()  # Started by a definition that has since been replaced
        self.applied: set[str] = set()
        self.dated = isinstance(problem["start"], str)
        self.freed: set[str] = set()  # In this revision: may change, though started by its end
        self.struck: dict[str, list[tuple[str, Json]]] = defaultdict(list)  # In this revision: under a new outage
        self.shares: dict[str, Counter[str]] = {}
        self.totals: Counter[str] = Counter()
        self.ends: list[int] = []
        for resource in problem["resources"]:
            self.put_resource(resource)
        for job in problem["jobs"]:
            self.put_job(job)

    # State

    def put_resource(self, resource: Json) -> None:
        self.resources[resource["id"]] = resource
        if "outages" in resource:
            self.outages[resource["id"]] = [
                o | {"start": instant(o["start"]), "end": instant(o.get("end"))} for o in resource["outages"]
            ]

    def put_job(self, job: Json) -> None:
        self.drop_job(job["id"])
        self.jobs[job["id"]] = job
        for link in links(job):
            self.followers[link["job"]].add(job["id"])
        if "group" in job:
            self.groups[job["group"]].add(job["id"])

    def drop_job(self, job: str) -> None:
        self.groups[self.jobs.pop(job, {}).get("group", "")].discard(job)

    def mode(self, job: str, at: Placement) -> Json:
        modes: list[Json] = self.jobs[job].get("modes") or [{}]
        require(0 <= at.mode < len(modes), f"{job} has no mode {at.mode}")
        return self.jobs[job] | modes[at.mode]

    def hold(self, job: str, at: Placement) -> tuple[int, int]:
        mode = self.mode(job, at)
        if not seconds(mode["duration"]):
            return at.start, at.start
        return at.start - seconds(mode.get("setup")), at.end + seconds(mode.get("teardown"))

    def started(self, job: str) -> bool:
        at = self.placed.get(job)
        if at is None or job in self.reported or job in self.begun:
            return at is not None
        # An update may have taken away the mode of a job that had not started.
        return at.mode < len(self.jobs[job].get("modes") or [{}]) and self.hold(job, at)[0] < self.now

    def window_penalty(self, job: str, at: Placement) -> int | None:
        windows = self.mode(job, at).get("windows")
        if windows is None:
            return 0
        return min((p for a, b, p in map(window, windows) if a <= at.start and at.end <= b), default=None)

    def book(self, job: str, at: Placement | None) -> None:
        """Move a job to `at`, keeping the indexes and the score's running totals."""
        for resource, entry in self.booked.pop(job, []):
            del self.holds[resource][bisect_left(self.holds[resource], entry)]
        if old := self.placed.pop(job, None):
            del self.ends[bisect_left(self.ends, old.end)]
        self.totals.subtract(self.shares.pop(job, {}))
        if job not in self.jobs:
            require(at is None, f"{job} is placed, but there is no such job")
            return
        priority = self.jobs[job].get("priority", 1)
        share = Counter(lost=priority, unscheduled=1)
        if at:
            mode, (begin, end) = self.mode(job, at), self.hold(job, at)
            self.placed[job], self.booked[job] = at, []
            insort(self.ends, at.end)
            self.longest = max(self.longest, end - begin)
            for resource, raw in zip(at.resources, mode.get("needs", []) if end > begin else []):
                entry = (begin, end, job, need(raw)[1])
                insort(self.holds[resource], entry)
                self.booked[job].append((resource, entry))
            wanted = seconds(mode["duration"])
            missed = 0 if job in self.reported or not wanted else max(0, 1 - (at.end - at.start) / wanted)
            share = Counter(
                lost=priority * missed,
                shortened=int(missed > 0),
                late=priority * max(0, at.end - instant(self.jobs[job].get("due"))),
                penalty=mode.get("penalty", 0) + (self.window_penalty(job, at) or 0),
            )
        self.shares[job] = share
        self.totals.update(share)

    def holding(self, resource: str, begin: int, end: int) -> list[tuple[int, int, str, int]]:
        holds = self.holds[resource]
        near = holds[bisect_left(holds, (begin - self.longest,)) : bisect_left(holds, (end,))]
        return [hold for hold in near if hold[1] > begin]

    # Rules

    def check_job(self, job: str) -> None:
        """Rule 1 for one job that has not started, or was placed in this revision."""
        at, spec = self.placed[job], self.jobs[job]
        mode, (begin, end) = self.mode(job, at), self.hold(job, at)
        needs = [need(raw) for raw in mode.get("needs", [])]
        wanted = seconds(mode["duration"])
        require(seconds(mode.get("min_duration"), wanted) <= at.end - at.start <= wanted, f"{job} has a wrong length")
        require(self.start <= begin and end <= self.end, f"{job} lies outside the horizon")
        require(self.window_penalty(job, at) is not None, f"{job} lies outside its windows")
        require(len(needs) == len(at.resources), f"{job} holds {at.resources} for {len(needs)} needs")
        require(all(r in choices for r, (choices, _) in zip(at.resources, needs)), f"{job} cannot use {at.resources}")
        pin = spec.get("pin", {})
        require(instant(pin.get("start"), at.start) == at.start, f"{job} left its pinned start")
        require(set(pin.get("resources", ())) <= set(at.resources), f"{job} left its pinned resources")
        for resource in set(at.resources) if end > begin else ():
            self.check_open(job, resource, begin, end)
            self.check_capacity(resource, begin, end)
            self.check_gaps(resource, begin, job)
        for link in links(spec):
            if link["job"] in self.jobs:
                require(link["job"] in self.placed, f"{job} is placed, but {link['job']} before it is not")
                before = self.placed[link["job"]]
                gap = at.start - (before.start if link.get("from") == "start" else before.end)
                fits = seconds(link.get("min_gap")) <= gap <= seconds(link.get("max_gap"), FOREVER)
                require(fits, f"{job} starts {gap} after {link['job']}")

    def check_open(self, job: str, resource: str, begin: int, end: int) -> None:
        if "windows" not in self.resources[resource]:
            return
        reached = begin
        for a, b, _ in sorted(map(window, self.resources[resource]["windows"])):
            if a <= reached:
                reached = max(reached, b)
        require(reached >= end, f"{job} holds {resource} outside its windows")

    def check_capacity(self, resource: str, begin: int, end: int, only: str | None = None) -> None:
        capacity = self.resources[resource].get("capacity", 1)
        holds = [h for h in self.holding(resource, begin, end) if only in (None, h[2])]
        outages = [o for o in self.outages[resource] if o["start"] < end and o["end"] > begin]
        for t in {max(begin, t) for t in [h[0] for h in holds] + [o["start"] for o in outages]}:
            down = sum(o.get("amount", capacity) for o in outages if o["start"] <= t < o["end"])
            users = [h for h in holds if h[0] <= t < h[1]]
            used, left = sum(h[3] for h in users), max(0, capacity - down)
            require(used <= left, f"{resource} at {t}: {[h[2] for h in users]} use {used} of {left}")

    def check_gaps(self, resource: str, begin: int, job: str) -> None:
        holds = self.holds[resource]
        i = bisect_left(holds, (begin,))
        near = holds[max(0, i - 1) : i + 2]
        for first, second in zip(near, near[1:]):
            if job in (first[2], second[2]):
                gap = least_gap(self.resources[resource], self.jobs[first[2]], self.jobs[second[2]])
                require(not gap or second[0] - first[1] >= gap, f"{resource}: {first[2]} to {second[2]} needs {gap}")

    def check_group(self, job: str) -> None:
        members = self.groups[self.jobs[job]["group"]]
        whole = len({member in self.placed for member in members}) == 1
        require(whole or any(map(self.started, members)), f"the group of {job} is placed in part")

    def cut_short(self, job: str, to: Placement | None) -> bool:
        """Is this a running job that now stops for an outage?"""
        old = self.placed.get(job)
        if not (old and to and job in self.struck and self.started(job)):
            return False
        return to == old._replace(end=to.end) and self.now <= to.end < old.end

    def check_freedom(self, job: str, to: Placement | None, cause: str, urgent: dict[str, Placement]) -> None:
        """Rule 2, `notice` and `freeze`: was this change allowed?"""
        old = self.placed.get(job)
        if to and not self.cut_short(job, to) and not (cause == "load" and self.given.get(job) == to):
            earliest = self.now + max(self.notice, self.freeze if cause == "optimize" else 0)
            require(self.hold(job, to)[0] >= earliest, f"{job} was put before {earliest}")
        require(job not in self.finished, f"{job} changed after it finished")
        if old is None or job in self.freed:
            return
        begin, end = self.hold(job, old)
        preempted = end > self.now and any(self.preempts(other, at, job) for other, at in urgent.items())
        require(not self.started(job) or preempted, f"{job} changed after it started")
        require(cause != "optimize" or begin >= self.now + self.freeze, f"{job} changed inside the freeze")

    def preempts(self, other: str, at: Placement, job: str) -> bool:
        """Does `other`, put at `at`, outrank `job` and need its room?"""
        first, second, old = self.jobs[job], self.jobs[other], self.placed[job]
        gaps = [least_gap(self.resources[r], first, second) for r in set(old.resources) & set(at.resources)]
        outranks = first.get("priority", 1) < second.get("priority", 1)
        return outranks and any(self.hold(other, at)[0] < self.hold(job, old)[1] + gap for gap in gaps)

    def presumed(self, job: str) -> bool:
        return self.started(job) and job not in self.reported

    def contradicted(self, facts: dict[str, Placement], voided: set[str]) -> tuple[set[str], set[str]]:
        """The presumed jobs that must give way to these reports and voided attempts, and those that may."""
        must: set[str] = set()
        may: set[str] = set()
        for job, at in facts.items():
            begin, end = self.hold(job, at)
            clashes = {other for other in self.followers[job] & self.placed.keys() if not self.follows(other, job, at)}
            for resource in at.resources if end > begin else ():
                spec = self.resources[resource]
                gaps = spec.keys() & {"changeover", "slew"}
                since, until = (self.start, self.now) if gaps else (begin, end)
                may |= {hold[2] for hold in self.holding(resource, since, until)}
                clashes |= {hold[2] for hold in self.holding(resource, begin, end) if spec.get("capacity", 1) == 1}
            may |= clashes
            must |= {other for other in clashes if at.end + self.placed[other].end - self.placed[other].start > self.now}
        must, may = ({job for job in jobs & self.jobs.keys() if self.presumed(job)} for jobs in (must, may))
        leaders = list(voided | must)
        while leaders:
            leader = leaders.pop()
            later = {job for job in self.followers[leader] & self.jobs.keys() if self.presumed(job)} - must
            later = {job for job in later if any(link["job"] == leader for link in links(self.jobs[job]))}
            must |= later
            leaders += later
        return must, may

    def follows(self, job: str, leader: str, at: Placement) -> bool:
        """Does the job start late enough after its leader, were that at `at`?"""
        own = [link for link in links(self.jobs.get(job, {})) if link["job"] == leader]
        return all(self.placed[job].start >= (at.start if a.get("from") == "start" else at.end) + seconds(a.get("min_gap")) for a in own)

    def check_unseated(self, job: str, booked: list[Any]) -> None:
        """A pinned job lost its place: only a link, a group, a gap, a fact or another pin can explain that."""
        excused = links(self.jobs[job]) or self.followers[job] or "group" in self.jobs[job]
        for resource, (begin, end, _, _) in booked:
            others = [h[2] for h in self.holding(resource, begin, end)]
            excused = excused or self.resources[resource].keys() & {"changeover", "slew"}
            excused = excused or any(self.started(other) or "pin" in self.jobs[other] for other in others)
        require(excused, f"{job} was pinned, and is displaced")

    # Events

    def loosen(self, jobs: set[str]) -> set[str]:
        """An event that is neither a report nor an outage frees only the jobs that have not started."""
        self.freed |= {job for job in jobs - self.freed if not self.started(job)}
        return jobs

    def strike(self, resource: str, outage: Json, facts: dict[str, Placement]) -> set[str]:
        jobs = {hold[2] for hold in self.holding(resource, outage["start"], outage["end"])} - facts.keys()
        for job, at in facts.items():
            begin, end = self.hold(job, at)
            if resource in at.resources and begin < outage["end"] and end > outage["start"]:
                jobs.add(job)
        for job in jobs - self.finished:
            self.freed.add(job)
            self.struck[job].append((resource, outage))
        return jobs

    def apply(self, event: Json, now: int, facts: dict[str, Placement]) -> set[str]:
        """Apply an accepted event; return the jobs that it touches."""
        kind, job = event["type"], event.get("job", "")
        if kind in ("resource.failed", "resource.restored"):
            require(event["resource"] in self.resources, f"{kind} was applied to {event['resource']}, which does not exist")
        if kind == "resource.failed":
            outage = {"id": event.get("outage", event.get("id")), "start": instant(event.get("start"), now)}
            outage |= {"end": instant(event.get("end"))} | {k: event[k] for k in ("amount",) if k in event}
            self.outages[event["resource"]].append(outage)
            return self.strike(event["resource"], outage, facts)
        if kind == "resource.restored":
            for outage in self.outages[event["resource"]]:
                if outage.get("id") == event["outage"] if "outage" in event else outage["start"] <= now:
                    outage["end"] = max(outage["start"], min(outage["end"], now))
        elif kind in ("resource.added", "resource.updated"):
            resource = event["resource"]["id"]
            known = self.outages[resource]
            self.put_resource(event["resource"])
            struck = [self.strike(resource, outage, facts) for outage in self.outages[resource] if outage not in known]
            return self.loosen({hold[2] for hold in self.holds[resource]}).union(*struck)
        elif kind in ("job.added", "job.updated"):
            jobs = event.get("jobs") or [job]
            touched = self.loosen({spec["id"] for spec in jobs})
            self.begun |= touched - self.freed
            for spec in jobs:
                self.put_job(spec)
            return touched
        elif kind.startswith("job."):
            require(job in self.jobs, f"{kind} was applied to {job}, which does not exist")
            if job in self.finished and kind in (*REPORTS, "job.failed"):
                return set()
            self.loosen({job})
            self.apply_to_job(event, now, facts)
            return {job}
        else:
            require(kind in ("clock.advanced", "optimize.requested"), f"an event of type {kind} was applied")
        return set()

    def only_way(self, job: str, index: int, now: int) -> Placement:
        mode = self.mode(job, Placement(0, 0, (), index))
        return Placement(now, now + seconds(mode["duration"]), tuple(need(raw)[0][0] for raw in mode.get("needs", [])), index)

    def apply_to_job(self, event: Json, now: int, facts: dict[str, Placement]) -> None:
        kind, job = event["type"], event["job"]
        at = facts.get(job) or self.placed.get(job)
        if kind in REPORTS:
            at = at or self.attempts.get(job) or self.only_way(job, event.get("mode", 0), now)
            if kind != "job.started" and job not in self.reported and self.hold(job, at)[0] >= instant(event.get("end"), now):
                at = self.attempts.get(job, at)  # Work cannot end in a place where it has yet to begin
            start = instant(event.get("start"), now if kind == "job.started" else at.start)
            end = start + at.end - at.start if kind == "job.started" else instant(event.get("end"), now)
            facts[job] = Placement(start, end, tuple(event.get("resources", at.resources)), event.get("mode", at.mode))
            self.reported.add(job)
            self.freed.discard(job)
            self.struck.pop(job, None)
            if kind == "job.finished":
                self.finished.add(job)
        elif kind in ("job.cancelled", "job.failed"):
            facts.pop(job, None)
            self.reported.discard(job)
            self.finished.discard(job)
            self.freed.add(job)
            if kind == "job.cancelled":
                leaders = [{"job": link["job"], "from": link.get("from")} for link in links(self.jobs[job])]
                self.drop_job(job)
                for other in self.followers.pop(job, set()) & self.jobs.keys():
                    kept = [link for link in links(self.jobs[other]) if link["job"] != job]
                    if len(kept) < len(links(self.jobs[other])):
                        self.put_job(self.jobs[other] | {"after": kept + leaders})
            else:
                require(at, f"job.failed was applied to {job}, which has no place")
        elif kind == "job.pinned":
            pin = {k: event[k] for k in ("start", "resources") if k in event}
            if not pin:
                at = present(at, f"{job} was pinned to no place")
                pin = {"start": at.start, "resources": at.resources}
            self.jobs[job] = self.jobs[job] | {"pin": pin}
        else:
            require(kind == "job.unpinned", f"an event of type {kind} was applied")
            self.jobs[job] = {k: v for k, v in self.jobs[job].items() if k != "pin"}

    # Revisions

    def judge(self, update: Json, events: Iterable[Json] = (), manual: bool = True, published: bool = True) -> Json:
        """Check one whole update, given the events that it answers; return its true score."""
        self.revision += 1
        require(update["revision"] == self.revision, f"revision {update['revision']} came in place of {self.revision}")
        now, cause = instant(update["now"]), update["cause"]
        require(cause in ("load", "repair", "optimize"), f"the cause is {cause}")
        require(not published or isinstance(update["now"], str) == self.dated, "`now` is not in the form of `start`")
        before, added, acted = self.score([]), set(), False
        facts = {job: at for job, at in self.given.items() if at and job in self.reported} if self.revision == 1 else {}
        named: set[str] = set()
        failed: set[str] = set()
        self.freed.clear()
        self.struck.clear()
        for event, answer in zip(events, update.get("events") or [], strict=True):
            name, status = event.get("id"), answer["status"]
            require(name in (None, answer.get("id")), f"{answer.get('id')} was answered out of turn")
            require(status in (["duplicate"] if name in self.applied else ["applied", "rejected"]), f"{name} was answered {status}")
            if status == "applied":
                self.applied |= set() if name is None else {name}
                acted = True
                self.now = max(self.now, instant(event.get("at"), self.now)) if manual else now
                jobs = self.apply(event, self.now, facts)
                named |= jobs
                added |= jobs if event["type"] == "job.added" else set()
                if event["type"] == "job.failed":
                    failed.add(event["job"])
        require(not manual or now == self.now, f"now is {now}, not {self.now}")
        self.now = now

        changes = {c["job"]: placement(c.get("to")) for c in update.get("changes") or []}
        urgent = {job: at for job, at in changes.items() if at and self.jobs.get(job, {}).get("preempts")}
        require(acted or not changes or not manual or cause != "repair", "no event was applied, yet there are changes")
        for job in added - changes.keys():
            require(job in self.placed or job not in self.jobs, f"{job} is new, and is not listed")
        voided = {job for job in changes.keys() & self.jobs.keys() if self.started(job) and job not in facts}
        restarted = {job for job in voided if not (to := changes[job]) or to.start != self.placed[job].start}
        must, may = self.contradicted({job: at for job, at in facts.items() if job in self.reported}, restarted)
        require(not must - changes.keys(), f"{sorted(must - changes.keys())} cannot have started, yet stayed")
        self.freed |= must | may
        self.attempts |= {job: self.placed[job] for job in voided}
        moves = []
        for change in update.get("changes") or []:
            job, old = change["job"], self.placed.get(change["job"])
            require(placement(change.get("from")) == old, f"{job}: `from` is not where it was")
            if job in self.jobs and changes[job] != old and not (job in facts and changes[job] == facts[job]):
                self.check_freedom(job, changes[job], cause, urgent)
                if not self.cut_short(job, changes[job]):
                    self.reported.discard(job)
                    self.begun.discard(job)
            if old and (to := changes[job]) and old != to:
                moves.append(abs(to.start - old.start))
        for job in facts.keys() & self.reported:
            if changes.get(job, self.placed.get(job)) != facts[job]:
                require(job in self.freed, f"{job} is not where it was reported")
                self.reported.discard(job)
        for job in failed - changes.keys():
            require(not self.started(job), f"{job} failed, and kept its place")
        touched = set(self.jobs) if self.revision == 1 else named | changes.keys()
        left = [(r, e) for job in touched for r, e in self.booked.get(job, [])]
        dropped = [job for job in changes.keys() - self.freed if not changes[job] and job in self.placed]
        unseated = {job: self.booked[job] for job in dropped if "pin" in self.jobs[job]}
        for job in touched:
            self.book(job, changes.get(job, self.placed.get(job)))
        for job, booked in unseated.items():
            self.check_unseated(job, booked)
        self.check_around(touched, changes, left)

        score = self.score(moves)
        levels = ("cost",) if "lost" in self.weights else ("lost", "cost")
        require(cause != "optimize" or [score[k] for k in levels] < [before[k] for k in levels], "the re-optimisation is no better")
        for part in score if published else ():
            value = (update.get("score") or {}).get(part, 0)
            slack = 0.001 * (self.totals["shortened"] + 1) * {"lost": 1, "cost": self.weights.get("lost", 0)}.get(part, 0)
            require(abs(score[part] - value) <= slack, f"score.{part} is {value}, not {score[part]}")
        return score

    def check_around(self, touched: set[str], changes: dict[str, Placement | None], left: list[Any]) -> None:
        near = set(touched)
        for job in touched:
            near |= self.followers[job]
        for resource, (begin, end, _, _) in left + [b for job in touched for b in self.booked.get(job, [])]:
            holds = self.holds[resource]
            near.update(h[2] for h in holds[max(0, bisect_left(holds, (begin,)) - 1) : bisect_left(holds, (end,)) + 1])
        for job in near & self.jobs.keys():
            if "group" in self.jobs[job]:
                self.check_group(job)
            if job not in self.placed:
                continue
            if job not in self.reported and (job in changes or not self.started(job)):
                self.check_job(job)
                continue
            for resource, outage in self.struck.get(job, ()):
                begin, end = self.hold(job, self.placed[job])
                begin, end = max(begin, outage["start"]), min(end, outage["end"])
                if begin < end:
                    beside_facts = self.reported & {h[2] for h in self.holding(resource, begin, end)}
                    self.check_capacity(resource, begin, end, job if beside_facts else None)

    def score(self, moves: list[int]) -> Json:
        score = {part: self.totals[part] for part in ("unscheduled", "late", "penalty")}
        score |= {"lost": round(self.totals["lost"], 6), "moved": len(moves), "shift": sum(moves)}
        score["makespan"] = self.ends[-1] - self.start if self.ends else 0
        score["cost"] = sum(w * score["moved" if part == "move" else part] for part, w in self.weights.items())
        return score


def judge_solution(problem: Json) -> Json:
    """Check a problem's own placements; return their score."""
    referee = Referee(problem)
    changes = [{"job": job, "to": at} for job, at in problem.get("placements", {}).items()]
    return referee.judge({"revision": 1, "now": referee.now, "cause": "load", "changes": changes}, published=False)


def whole_updates(messages: Iterable[Json]) -> list[Json]:
    """Join the parts of split updates."""
    updates: list[Json] = []
    for message in messages:
        if message.get("part", 1) == 1:
            updates.append(dict(message))
        else:
            for key in ("events", "changes"):
                updates[-1][key] = (updates[-1].get(key) or []) + (message.get(key) or [])
    return updates


def judge_run(problem: Json, events: list[Json], messages: Iterable[Json], manual: bool = True) -> tuple[Referee, list[Json]]:
    """Check a whole run; return its last state and each revision's score."""
    referee, scores, answered = Referee(problem), [], 0
    for update in whole_updates(messages):
        if update["cause"] == "load":
            update["events"] = []
        count = len(update.get("events") or [])
        try:
            require(answered + count <= len(events), "more answers than events")
            scores.append(referee.judge(update, events[answered : answered + count], manual))
        except Foul as foul:
            raise Foul(f"revision {update['revision']}: {foul}") from None
        answered += count
    require(scores and answered == len(events), f"{answered} of {len(events)} events were answered")
    return referee, scores


def read_lines(path: str) -> list[Json]:
    with open(path, encoding="utf-8") as lines:
        return [json.loads(line) for line in lines if line.strip()]


def main(args: list[str]) -> int:
    if len(args) not in (1, 3):
        print(__doc__, file=sys.stderr)
        return 2
    with open(args[0], encoding="utf-8") as file:
        problem = json.load(file)
    try:
        score = judge_run(problem, read_lines(args[1]), read_lines(args[2]))[1][-1] if args[1:] else judge_solution(problem)
    except Foul as foul:
        print(f"foul: {foul}")
        return 1
    print(json.dumps(score))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

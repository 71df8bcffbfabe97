/** What the daemon sends and takes. Its Go types are the authority. */
declare namespace Wire {
  type Instant = string | number;
  type Window = [Instant, Instant] | { start?: Instant; end?: Instant };

  interface Placement {
    start: Instant;
    end: Instant;
    resources: string[];
    mode?: number;
    state?: "started" | "finished";
    pieces?: Placement[];
  }

  interface Stock {
    level: number;
    max?: number;
    deliveries?: { at: Instant; amount: number; counted?: boolean }[];
  }

  interface Owner {
    id: string;
    quota?: number;
    floor?: number;
  }

  interface Resource {
    id: string;
    capacity?: number;
    windows?: Window[];
    hours?: string;
    closed?: string[];
    outages?: { id?: string; start: Instant; end?: Instant; amount?: number; expected?: number }[];
    site?: { lat: number; lon: number };
    stock?: Stock;
  }

  /** What a resource's hours and site come to in a range, as pairs of Unix seconds. */
  interface Calendar {
    resources: string[];
    closed?: [number, number][];
    daylight?: [number, number][];
  }

  /** Altitudes in degrees, a step of seconds apart. The target's is null where it is not known. */
  interface Altitudes {
    start: number;
    step: number;
    target: (number | null)[];
    sun: number[];
  }

  interface Score {
    lost: number;
    cost: number;
    unscheduled: number;
    late: number;
    makespan: number;
    penalty: number;
    short?: number;
  }

  interface Hold {
    setup?: number;
    teardown?: number;
    amounts?: number[];
  }

  interface Outline {
    id: string;
    priority: number;
    due?: Instant;
    pinned?: boolean;
    pause?: boolean;
    target?: "fixed" | "moving" | "satellite";
    owner?: string;
    family?: string;
    group?: string;
    after?: string[];
    labels?: Record<string, string>;
    takes?: Record<string, number>;
    gives?: Record<string, number>;
    holds: Hold[];
    placement?: Placement;
    reason?: string;
  }

  interface Timeline {
    start: Instant;
    end?: Instant;
    clock?: "wall" | "manual";
    now?: Instant;
    timezone?: string;
    freeze: number;
    weights?: { makespan?: number };
    owners?: Owner[];
    revision: number;
    score: Score;
    resources: Resource[];
    jobs: Outline[];
  }

  interface Answer {
    id?: string;
    status: "applied" | "duplicate" | "rejected";
    error?: string;
    type?: string;
    summary?: string;
    note?: string;
    withdrew?: string;
  }

  interface Change {
    job: string;
    reason: string;
    from: Placement | null;
    to: Placement | null;
    due?: Instant;
    removed?: boolean;
  }

  interface Update {
    revision: number;
    now?: Instant;
    cause: "load" | "repair" | "optimize";
    restored?: boolean;
    events: Answer[];
    changes: Change[];
    resources?: string[];
    jobs?: string[];
    score: Score;
    took_us: number;
    /** In a history, which leaves a load's changes out, their number. */
    changed?: number;
  }

  interface Status {
    name: string;
    revision: number;
    backlog: number;
    optimizing: boolean;
    trouble?: string;
  }

  interface Event {
    id?: string;
    type: string;
    [field: string]: unknown;
  }

  type Need = string | { resource?: string; any?: string[]; amount?: number };

  interface Mode {
    duration?: number;
    needs?: Need[];
  }

  interface Job extends Mode {
    id: string;
    modes?: Mode[];
    priority?: number;
    due?: Instant;
    sky?: { min_altitude?: number; max_airmass?: number };
  }

  /** How a table was read, which is told whether or not it could be loaded. */
  interface Reading {
    columns?: { file: string; header: string; field: string; as: string }[];
    notes?: string[];
  }

  interface Loaded extends Update, Reading {
    schedule: string;
    read_jobs: number;
    removed?: string[];
    warnings?: string[];
  }

  interface Explanation {
    job: Job;
    summary: string;
    last_change?: string;
    blockers?: { job: string; priority: number }[];
    remedy?: { summary: string; events?: Event[] };
    openings?: { resources: string[]; start: Instant; end?: Instant; penalty?: number }[];
  }
}

/** A half-open span of seconds. An open side is infinite. */
interface Span {
  start: number;
  end: number;
}

/** A placement, in seconds. */
interface Place extends Span {
  resources: string[];
  mode: number;
  state?: "started" | "finished";
  /** The stretches of work, if it is paused or split. */
  pieces?: Place[];
}

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

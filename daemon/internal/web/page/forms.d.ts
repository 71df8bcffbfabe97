/** How a form becomes events. forms/ describes each, actions/propose.js reads it, and ui/composer.js shows it. */
declare namespace Forms {
  /** What the fields were read as, by name. One that is left empty is undefined. */
  type Values = Record<string, any>;

  interface Field {
    name: string;
    label: string;
    /** What it holds at first. */
    text?: string;
    /** What leaving it empty means, or an example. */
    hint?: string;
    required?: boolean;
    /** It is a check box, which holds "on" or nothing. */
    flag?: boolean;
    /** It holds one of these values, each with its label. */
    choices?: [string, string][];
    suggestions?: string[];
    /** It takes half a line. */
    half?: boolean;
    /** Throws Unreadable. It is given the values of the fields before it. */
    read(text: string, earlier: Values): Reading;
  }

  interface Reading {
    value?: unknown;
    /** The value in full, for the operator to check. */
    echo?: string;
    error?: string;
  }

  interface Plan {
    /** The question that the preview answers. */
    question?: string;
    events: Wire.Event[];
    /** The outage to draw. */
    sweep?: Span & { resources: string[] };
    warning?: string;
    /** The job that is pinned, of which the operator is warned if it then has no place. */
    pinned?: string;
  }

  interface Form {
    title: string;
    /** What its button says. */
    verb: string;
    fields: Field[];
    /** Throws Unreadable for values that do not go together. */
    plan(values: Values): Plan;
  }
}

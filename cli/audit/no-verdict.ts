// The error that ends an audit with exit code 2.
import { InputError, type Problem } from "../../core/index.ts";

/** The runs cannot show whether a release build is safe. `output` is what the run that shows the problem printed. */
export class NoVerdictError extends InputError {
  readonly output: string;

  constructor(problem: Problem, output = "") {
    super(problem);
    this.output = output;
  }
}

"""What the tests of VIM, HAM, the decay operator and fractional orders share."""

import math
from fractions import Fraction

from formulas import evaluate
from harness import Case


class FamilyCase(Case):
    def exact(self, model, *options):
        """{(compartment, power): coefficient} of the sums, without the zeros."""
        rows = self.rows("series", model, "--exact", *options)
        found = {
            (row["compartment"], int(row["power"])): Fraction(row["coefficient"]) for row in rows
        }
        return {key: c for key, c in found.items() if c}

    def model_values(self, model):
        read = self.json("check", model)
        values = {x["name"]: x["value"] for x in read["parameters"] + read["derived"]}
        return values | {f"{x['name']}(0)": x["initial"] for x in read["compartments"]}

    def formulas_at(self, model, time, values, *options):
        """The series in symbols, read back and summed at a time."""
        series = self.json("series", model, *options)
        values = dict(values)
        for name, formula in series["names"].items():
            values[name] = evaluate(formula, values)

        def function(m):
            power = evaluate(series["powers"][m], values) if "powers" in series else m
            rate = evaluate(series["rates"][m], values) if "rates" in series else 0
            return time ** float(power) * math.exp(-rate * time)

        return {
            name: sum(evaluate(c, values) * function(m) for m, c in enumerate(coefficients))
            for name, coefficients in series["coefficients"].items()
        }

    def assert_formulas_give_the_numbers(
        self, model, *options, forms=("--symbolic", "--expand"), **more
    ):
        time = 0.7
        values = self.model_values(model) | more
        expected = self.values(model, "--times", time, *options)
        for form in forms:
            for name, y in self.formulas_at(model, time, values, form, *options).items():
                self.assert_close(y, expected[name][0], 1e-8, f"{name} {form} {options}\n{model}")

"""Derivatives of the solution, against closed forms and against differences of plain runs."""

import math
import re

from harness import SIR, Case, example

DECAY = "x' = -k x; x(0) = 3; k = 0.5"

# Each has a parameter a or b in the place that it is named for.
SMOOTH = {
    "functions": """
        x' = sin(a x) - cos(b y) + tanh(a - y) + ln(1 + b x^2) - x
        y' = exp(-a t) sqrt(x + 2) - tan(y/(4 + b)) + log10(a + y^2) + a^(x/9) - y^b/(1 + x^2)
        x(0) = a/b; y(0) = x(0) + 1; a = 0.7; b = 1.3""",
    "definitions": """
        S -> I: β S I/N; I -> R: b I; N = S + I + R; R -> S: R/N(0)
        β = a b; S(0) = 100 a - I(0); I(0) = b; R(0) = 0; a = 3; b = 0.4""",
    "steep logistic": "x' = -x/(1 + exp(a (t - b))); x(0) = 1; a = 400; b = 2.3",
}
JUMPING = {
    "if on time": "x' = if(t < a, -b x, 1); x(0) = 2; a = 2.3; b = 0.4",
    "if in two equations": """
        x' = -if(x > a, b, 0.1) x; y' = if(x > a, b, 0.1) x - y/3
        x(0) = 2; y(0) = 0; a = 1.1; b = 0.4""",
    "window": "x' = 1 - if(a <= t < a + b, 2, 0.3) x; x(0) = 2; a = 1.3; b = 1.9",
    "kinks": "x' = min(a, x) - max(b t, 1) + abs(x - 2)/5; x(0) = 2.5; a = 0.7; b = 0.6",
    "pulse": "x' = -b x + sin(t); x(0) = 2; a = 1.7; b = 0.4\nat t = a: x = x^2 + b t",
    "threshold": """
        S -> I: c S I; I -> R: 0.5 I; S(0) = 10; I(0) = 0.1; R(0) = 0; c = b; a = 2; b = 0.2
        when I > a: c = c/2, S = 0.9 S""",
    "repeated": """x' = b; x(0) = 0; y' = x - y; y(0) = 0; a = 0.83; b = 0.9
        when x > a: x = 0""",
    "rescheduled": """x' = -x/2; x(0) = 1; next = a; a = 0.77; b = 1.31
        at t = next: x = x + 1, next = t + b""",
    "one sets off another": """
        x' = 0.1; y' = if(x > 3, -b y, 1) + c; x(0) = 0; y(0) = 0; a = 1.5; b = 0.4; c = 0
        at t = a: x = x + 4
        when x > 2: c = x""",
}


def with_value(model, name, change):
    value = float(re.search(rf"\b{name} = ([\d.]+)", model)[1])
    return ["--set", f"{name}={value + change!r}"]


class Derivatives(Case):
    def slopes(self, model, *options):
        return self.json("derivatives", model, *options)["derivatives"]

    def assert_like_differences(self, model, tolerance, *methods):
        times, step = ["--times", "1,3,5"], 1e-6
        found = [self.slopes(model, "--by", "a,b", *times, "--method", m) for m in methods]
        for name in "ab":
            up, down = (
                self.values(model, *times, "--rtol", 1e-14, *with_value(model, name, change))
                for change in (step, -step)
            )
            for column in up:
                for i, (high, low) in enumerate(zip(up[column], down[column])):
                    expected = (high - low) / (2 * step)
                    for method, slopes in zip(methods, found):
                        self.assertAlmostEqual(
                            slopes[column][name][i],
                            expected,
                            delta=tolerance * (abs(expected) + abs(high) + 1e-3),
                            msg=f"d{column}/d{name} in row {i} by {method}",
                        )

    def test_closed_form_in_each_scaling(self):
        for scaling, header, by_k, by_start in [
            ("absolute", "dx/dk", lambda t: -3 * t * math.exp(-t / 2), math.exp(-5)),
            ("semi-relative", "dx/dlnk", lambda t: -1.5 * t * math.exp(-t / 2), 3 * math.exp(-5)),
            ("relative", "dlnx/dlnk", lambda t: -t / 2, 1),
        ]:
            rows = self.rows(
                "derivatives", DECAY, "--by", "k,x(0)", "--times", "10,0,200", "--scaling", scaling
            )
            for row in rows:
                self.assert_close(row[header], by_k(float(row["t"])), 1e-10)
            self.assert_close(rows[0][header.replace("k", "x(0)")], by_start, 1e-11)

    def test_smooth_models(self):
        for name, model in SMOOTH.items():
            with self.subTest(name):
                self.assert_like_differences(model, 1e-7, "taylor", "dopri5")

    def test_jumps_at_switches_and_events(self):
        for name, model in JUMPING.items():
            with self.subTest(name):
                self.assert_like_differences(model, 1e-6, "taylor", "bdf")

    def test_jump_in_closed_form(self):
        model = "x' = -if(t < T, 0.5, 0.1) x; x(0) = 1; T = 3"
        before, after = self.slopes(model, "--times", "2,10")["x"]["T"]
        self.assertEqual(before, 0)
        self.assert_close(after, -0.4 * math.exp(-1.5 - 0.7), 1e-11)

    def test_stiff_model_is_near_its_limit(self):
        stiff = """S -> E: β S I/N; E -> I: σ E; I -> R: γ I
            S(0) = N - I(0); E(0) = 0; I(0) = 10; R(0) = 0; β = 0.3; γ = 0.1; N = 1000; σ = 1e6"""
        options = ["--by", "beta,gamma,N,I(0)", "--times", "30,300", "--only", "S,R"]
        fast, limit = self.slopes(stiff, *options), self.slopes(SIR, *options)
        for column, by in limit.items():
            for name, slopes in by.items():
                for got, expected in zip(fast[column][name], slopes):
                    self.assert_close(got, expected, 1e-4, f"d{column}/d{name}")

    def test_a_named_value_no_longer_follows_the_others(self):
        model = "x' = b; x(0) = 0; b = 2 a; a = 1"
        self.assertEqual(self.slopes(model, "--times", 1)["x"], {"a": [2]})
        self.assertEqual(self.slopes(model, "--by", "a,b", "--times", 1)["x"], {"a": [0], "b": [1]})

    def test_of_counts(self):
        found = self.slopes(
            DECAY, "--incidence", "n=x->", "--period", 2, "--times", 4, "--only", "n"
        )
        self.assert_close(found["n"]["k"][0], -6 * math.exp(-1) + 12 * math.exp(-2), 1e-10)

    def test_refusals(self):
        for options, words in [
            (["--by", "gama"], "did you mean 'γ'"),
            (["--by", "S"], "its initial value is 'S(0)'"),
            (["--method", "hpm"], "needs an integrator"),
            (["--scaling", "log"], "absolute, semi-relative or relative"),
            (["--figure", "a.csv"], "cannot be written as .csv"),
        ]:
            self.assertIn(words, self.refusal("derivatives", SIR, *options))
        blow_up = self.refusal("derivatives", "x' = k x^2; x(0) = 1; k = 1", "--times", 2, status=3)
        self.assertIn("blows up", blow_up)
        root = self.refusal("derivatives", "x' = sqrt(k); x(0) = 1; k = 0", status=3)
        self.assertIn("the solution exists, but not its derivatives", root)

    def test_figure_holds_the_derivatives(self):
        path = self.folder() / "slopes.gp"
        self.text("derivatives", DECAY, "--times", "0,8", "--figure", path)
        block = path.read_text(encoding="utf-8").split("$curve_1_1 << END\n")[1].split("END")[0]
        for line in block.splitlines():
            t, slope = map(float, line.split())
            self.assert_close(slope, -3 * t * math.exp(-t / 2), 1e-10)

    def test_a_figure_that_fails_keeps_the_table(self):
        table, figure = self.folder() / "table.csv", self.folder() / "slopes.gp"
        message = self.refusal("derivatives", example("monkeypox"), "-o", table, "--figure", figure)
        self.assertIn("--scaling semi-relative", message)
        self.assertEqual((table.exists(), figure.exists()), (True, False))

"""The integrators, against closed forms and each other, and what they say when they fail."""

import math
import subprocess

from harness import INTEGRATORS, PROGRAM, ROOT, SIR, Case, read_csv
from random_models import Model


class Solve(Case):
    def test_taylor_against_sundials_on_random_models(self):
        for seed in range(12):
            model = Model(seed, time=seed % 3 == 0).text()
            found = self.values(model, "--method", "taylor", "--times", "0:0.7:8")
            for method in ["rkf45", "dopri5", "bdf"]:
                for name, column in self.values(
                    model, "--method", method, "--times", "0:0.7:8"
                ).items():
                    for got, expected in zip(found[name], column):
                        self.assert_close(got, expected, 1e-8, f"seed {seed} {method} {name}")

    def test_ten_years_of_forcing(self):
        model = ROOT / "bench" / "models" / "seasonal.epi"
        expected = self.values(model, "--times", 3650, "--method", "dopri5")
        self.assert_close(self.values(model, "--times", 3650)["I"][0], expected["I"][0], 1e-8)

    def test_the_error_follows_the_tolerance(self):
        errors = [
            abs(self.values(SIR, "--times", 30, "--rtol", rtol)["I"][0] / 290.024323366 - 1)
            for rtol in [1e-3, 1e-6, 1e-9]
        ]
        self.assertEqual(errors, sorted(errors, reverse=True))
        self.assertTrue(errors[0] < 1e-3 and errors[1] < 1e-6 and errors[2] < 1e-9, errors)

    def test_units_do_not_matter(self):
        for method in INTEGRATORS:
            for people, day in [(1, 1), (8e9, 1), (1e-40, 1e20), (1e60, 1e-20)]:
                found = self.values(
                    SIR,
                    "--method",
                    method,
                    "--set",
                    f"N={people}",
                    "--set",
                    "I(0)=1.25e-10 N",
                    "--set",
                    f"β=0.3/{day}",
                    "--set",
                    f"γ=0.1/{day}",
                    "--times",
                    f"{40 * day},{100 * day}",
                )["I"]
                self.assert_close(found[0] / people, 3.726194364e-7, 1e-8, method)
                self.assert_close(found[1] / people, 0.05329263907, 1e-8, method)

    def test_a_vanishing_compartment_keeps_its_digits(self):
        for method in ["taylor", "dopri5", "bdf"]:
            found = self.values(
                SIR,
                "--method",
                method,
                "--set",
                "β=0.5",
                "--set",
                "N=1e6",
                "--set",
                "I(0)=1000",
                "--times",
                1000,
            )
            self.assert_close(found["I"][0], 7.02211e-36, 1e-6, method)

    def test_a_rational_pulse_is_not_stepped_over(self):
        """Far from it, the rate is below the rounding of y. Its area is a beta integral."""
        for rate, area in [
            ("1/(1 + ((t - c)/5)^20)", 10 * (math.pi / 20) / math.sin(math.pi / 20)),
            ("1/(1 + ((x - c)/5)^20)", 10 * (math.pi / 20) / math.sin(math.pi / 20)),
            ("(1 + (t - c)^2)^-10", math.sqrt(math.pi) * math.gamma(9.5) / math.gamma(10)),
            ("(1 + (t - c)^2)^-9.5", math.sqrt(math.pi) * math.gamma(9) / math.gamma(9.5)),
        ]:
            model = f"y' = {rate}; y(0) = 1; x' = 1; x(0) = 0; c = 200"
            self.assert_close(self.values(model, "--times", 365)["y"][0], 1 + area, 1e-9, rate)
            for row in self.rows("sweep", model, "--vary", "c=100:50:300", "--times", 365):
                self.assert_close(row["y"], 1 + area, 1e-9, rate)

    def test_a_divisor_may_pass_zero_in_a_branch_that_is_not_taken(self):
        model = "y' = if(t > 3, 1/(t^2 - k), 0); y(0) = 0; k = 1"
        exact = (math.log(4 / 6) - math.log(2 / 4)) / 2
        self.assert_close(
            self.values(model, "--times", 5, "--method", "taylor")["y"][0], exact, 1e-9
        )
        self.assert_close(
            self.rows("sweep", model, "--vary", "k=1", "--times", 5)[0]["y"], exact, 1e-9
        )

    def test_a_rate_that_vanishes_at_both_ends(self):
        model = "x' = 1; y' = 1e4 x^20 (1 - x)^3; x(0) = 0; y(0) = 1"
        exact = 1 + 1e4 * 6 / (21 * 22 * 23 * 24)
        self.assert_close(self.values(model, "--times", 1)["y"][0], exact, 1e-9)

    def test_a_chain_longer_than_the_order(self):
        model = "x0' = -x0; x0(0) = 1\n" + "\n".join(
            f"x{i}' = x{i - 1} - x{i}; x{i}(0) = 0" for i in range(1, 41)
        )
        self.assert_close(
            self.values(model, "--times", 2)["x40"][0],
            2**40 / math.factorial(40) * math.exp(-2),
            1e-9,
        )

    def test_vanishing_coefficients_do_not_fool_the_step(self):
        self.assert_close(
            self.values("S' = -31 t^30 S; S(0) = 1", "--times", 1)["S"][0], math.exp(-1), 1e-10
        )
        found = self.values("x' = t^30 (1 - t)^30; x(0) = 0", "--times", 1)["x"][0]
        self.assert_close(found, math.factorial(30) ** 2 / math.factorial(61), 1e-9)

    def test_a_pulse_is_not_stepped_over(self):
        pulses = [
            ("exp(-(t - 200)^2)", math.sqrt(math.pi)),
            ("tanh(5(t - 200)) - tanh(5(t - 201))", 2),
        ]
        for method in ["taylor", "rkf45", "bdf"]:
            for pulse, area in pulses:
                found = self.values(
                    f"S' = -({pulse}) S; S(0) = 1", "--times", 365, "--method", method
                )
                self.assert_close(found["S"][0], math.exp(-area), 1e-8, f"{method} {pulse}")

    def test_a_logistic_switch_whose_exponential_overflows(self):
        model = "S' = -v S; S(0) = 1; v = 1/(1 + exp(-50(t - 1000))) - 2/(2 + 2 exp(-50(t - 1001)))"
        self.assert_close(
            self.values(model, "--times", 3650, "--method", "taylor")["S"][0], math.exp(-1), 1e-9
        )

    def test_a_very_long_span_leaves_the_early_times_right(self):
        for method in ["auto", "bdf"]:
            done = subprocess.run(
                [
                    PROGRAM,
                    "solve",
                    "-",
                    "--method",
                    method,
                    "--times",
                    "10,1e160",
                    "--format",
                    "csv",
                ],
                input=SIR,
                capture_output=True,
                encoding="utf-8",
                check=False,
            )
            self.assert_close(read_csv(done.stdout)[0]["I"], 65.392867249, 1e-9)

    def test_rates_that_are_only_rounding(self):
        model = """x' = y (1 - exp(-t)); y' = 0; z' = (0.1 x + 0.2 x) y - 0.3 x
                   x(0) = 0; y(0) = 1; z(0) = 0"""
        found = self.values(model, "--times", 3, "--method", "taylor")
        self.assert_close(found["x"][0], 2 + math.exp(-3), 1e-11)
        self.assertLess(abs(found["z"][0]), 1e-14)

    def test_rest_takes_one_step(self):
        done = self.run_program(
            "solve", SIR, "--set", "I(0)=0", "--times", 1e6, "--stats", "--format", "csv"
        )
        self.assertEqual(done.stdout, "t,S,I,R\n1000000,1000,0,0\n")
        self.assertIn(" 1 step,", done.stderr)

    def test_rk4_is_the_classical_method_on_its_own_grid(self):
        def rate(t, x):
            return math.cos(t) - x * x

        x, h = 1, 0.25
        for t in [0, 0.25, 0.5, 0.75]:
            k1 = rate(t, x)
            k2 = rate(t + h / 2, x + h / 2 * k1)
            k3 = rate(t + h / 2, x + h / 2 * k2)
            x += h / 6 * (k1 + 2 * k2 + 2 * k3 + rate(t + h, x + h * k3))
        found = self.values(
            "x' = cos(t) - x^2; x(0) = 1", "--method", "rk4", "--step", h, "--times", "0.1,1"
        )
        self.assert_close(found["x"][1], x, 1e-14)

    def test_times_come_as_asked(self):
        for method in ["hpm", *INTEGRATORS]:
            rows = self.rows("solve", SIR, "--method", method, "--order", 60, "--times", "5,0,2,2")
            self.assertEqual([row["t"] for row in rows], ["5", "0", "2", "2"])
            self.assertEqual((rows[1]["I"], rows[2]), ("10", rows[3]))
            self.assertEqual(self.values(SIR, "--method", method, "--times", 0)["S"], [990])
        self.assertEqual(self.json("solve", SIR, "--times", "0:0.1:0.3")["t"], [0, 0.1, 0.2, 0.3])
        self.assertEqual(self.json("solve", SIR + "times: 1:2:6")["t"], [1, 3, 5])

    def test_the_plain_epidemic(self):
        rows = self.rows("solve", SIR, "--times", "30,10,10,50")
        self.assertEqual(
            [round(float(row["I"]), 6) for row in rows[:3]], [290.024323, 65.392867, 65.392867]
        )
        self.assert_close(rows[3]["S"], 82.143998505, 1e-10)
        found = self.values(
            SIR, "--set", "β=0.5", "--set", "N=1e6", "--set", "I(0)=1000", "--times", "0:1:1000"
        )
        self.assert_close(found["I"][200], 0.02394563011, 1e-9)
        self.assertGreaterEqual(min(min(column) for column in found.values()), 0)

    def test_whole_powers_at_zero(self):
        for exponent in ["3", "3.0", "p"]:
            model = (
                f"E' = -0.2 E; I' = 0.2 E - 0.1 I - 0.01 I^{exponent}; E(0) = 10; I(0) = 0; p = 3"
            )
            self.assert_close(
                self.values(model, "--times", 10, "--method", "taylor")["I"][0], 2.692392469, 1e-9
            )

    def test_names_that_mean_something_elsewhere(self):
        model = """{0}' = -{6} {0} {2}/{4} + {9} {3}; {1}' = {6} {0} {2}/{4} - {8} {1} - {10} {1}
            {2}' = {8} {1} - ({7} + {11} {12}) {2}; {3}' = {7} {2} - {9} {3}/{13}
            {5}' = {14} {11} {2}; {4} = {0} + {1} + {2} + {3}
            {0}(0) = 99; {1}(0) = 0; {2}(0) = 1; {3}(0) = 0; {5}(0) = 0
            {6} = 0.9; {7} = 0.1; {8} = 0.5; {9} = 0.02; {10} = 0.01
            {11} = 0.03; {12} = 2; {13} = 3; {14} = 4"""
        awkward = model.format(*"S E I R N D beta gamma lambda pi e int p s k".split())
        neutral = model.format(*(f"x{i}" for i in range(15)))
        for method in ["auto", "ladm", "bdf"]:
            found, expected = (
                list(self.values(m, "--times", 2, "--method", method).values())
                for m in [awkward, neutral]
            )
            self.assertEqual(found, expected)
        self.assertIn("(1 - q) (dS/dt)", self.text("derive", awkward, "--order", 1))

    def test_only_takes_definitions(self):
        found = self.values(SIR + "force = β I/N + 0 t", "--only", "force,I", "--times", 10)
        self.assertEqual(list(found), ["force", "I"])
        self.assert_close(found["force"][0], 0.3 * 65.392867249 / 1000, 1e-10)
        self.assertIn(
            "divisor R is zero at t = 0",
            self.refusal("solve", SIR + "q = I/R", "--only", "q", status=3),
        )

    def test_auto_hands_over(self):
        stiff = SIR.replace("I' = β S I/N", "E(0) = 0; E' = β S I/N - 1e6 E; I' = 1e6 E")
        self.assert_close(self.values(stiff, "--times", 30)["I"][0], 290.0243501, 1e-8)
        root = "E' = 1; I' = E^0.5; E(0) = 0; I(0) = 0"
        self.assert_close(self.values(root, "--times", 4)["I"][0], 16 / 3, 1e-8)
        self.assertIn(
            "E^0.5 has no series", self.refusal("solve", root, "--method", "taylor", status=3)
        )

    def test_blow_up_gives_the_rows_before_it(self):
        for method in ["auto", "rk4", "rkf45", "dopri5", "bdf"]:
            done = self.run_program(
                "solve",
                "I' = I^2; I(0) = 1",
                "--method",
                method,
                "--times",
                "0.5,0.9,1,2",
                "--format",
                "csv",
                status=3,
            )
            self.assertEqual(
                [round(float(row["I"]), 6) for row in read_csv(done.stdout)], [2, 10], method
            )
            self.assertIn("blows up at t = 1: I", done.stderr)

    def test_division_by_zero_is_named(self):
        model = "S' = -S I/(S + I); I' = S I/(S + I); S(0) = 0; I(0) = 0"
        for method in ["auto", "dtm", *INTEGRATORS]:
            done = self.run_program("solve", model, "--method", method, status=3)
            self.assertIn(
                "1:12: in the equation of S, the divisor S + I is zero at t = 0", done.stderr
            )
            self.assertNotIn("NaN", done.stdout)

    def test_a_root_does_not_go_on_along_the_wrong_branch(self):
        model = "I' = -I^0.5; I(0) = 1"
        for times in ["1,4", "1,3", "1,2.5"]:
            found = self.values(model, "--times", times)["I"]
            self.assertEqual([round(x, 12) for x in found], [0.25, 0])
        done = self.run_program(
            "solve", model, "--method", "taylor", "--times", "1,4", "--format", "csv", status=3
        )
        self.assertEqual([round(float(row["I"]), 9) for row in read_csv(done.stdout)], [0.25])
        self.assertIn("t = 2", done.stderr)

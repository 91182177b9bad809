"""The two tiers of the Taylor integrator, the cache of compiled code, and dense output."""

import math
import os
import random
import shutil
import subprocess

from harness import PROGRAM, SIR, Case, read_csv

# Every kind of instruction, switches of both kinds, and an event that assigns a parameter.
EVERYTHING = """
x' = -k x y/(1 + x + y) + 0.1 cos(t) + 0.2 - x^2/9
y' = k (0.2 x + 0.3 y + 0.1 z)/(1 + exp(x - y)) - q sqrt(y) + 0.3 tanh(x)
z' = if(t > 2, -z^1.5, ln(1 + x)) + min(x, y)/5
w' = 0
x(0) = 2 k; y(0) = 1; z(0) = 1; w(0) = 0
k = 1; q = 0.2
when z > 1.2: q = 0.3
"""


def groups(count):
    """Each infects all, so the code for a few dozen is split into several functions."""
    lines = ["k = 1"]
    for i in range(count):
        force = " + ".join(f"{1 + (i * j) % 7} I_{j}" for j in range(count))
        lines += [
            f"S_{i} -> I_{i}: k S_{i} ({force})/{4 * count}; I_{i} -> : I_{i}/3",
            f"S_{i}(0) = 1; I_{i}(0) = {i + 1}/1000",
        ]
    return "\n".join(lines)


class WithCache(Case):
    def setUp(self):
        self.home = self.folder()
        self.cache = self.home / "episeries"
        self.environment = {**os.environ, "XDG_CACHE_HOME": str(self.home)}

    def sweep(self, model, *options):
        options = [*options, "--format", "csv", "--stats"]
        return self.run_program("sweep", model, *options, env=self.environment)

    def sir(self, engine, *options):
        return self.sweep(
            SIR, "--vary", "beta=0.2,0.4", "--times", 30, "--engine", engine, *options
        )

    def use_compiler(self, script):
        folder = self.folder()
        (folder / "cc").write_text(f"#!/bin/sh\n{script}\n")
        (folder / "cc").chmod(0o755)
        self.environment["PATH"] = f"{folder}:{os.environ['PATH']}"


class SameBits(WithCache):
    def check(self, model, kernel, *options):
        options = ["--vary", "k=0.5:0.025:1.5", "--times", "0:0.25:6", "--rtol", 1e-4, *options]
        probe = [PROGRAM, "sweep", "-", "--vary", "k=1", "--kernel", kernel]
        said = subprocess.run(probe, input=model.encode(), capture_output=True, check=False).stderr
        if b"processor cannot run" in said:
            self.skipTest(f"this processor lacks {kernel}")
        compiled, interpreted = (
            self.sweep(model, *options, "--kernel", kernel, "--engine", engine)
            for engine in ["compiled", "interpreted"]
        )
        self.assertIn(", compiled,", compiled.stderr)
        self.assertIn(", interpreted,", interpreted.stderr)
        self.assertNotIn("handed over", compiled.stderr)
        self.assertEqual(compiled.stdout, interpreted.stdout)
        return read_csv(compiled.stdout)

    def test_every_instruction_on_every_kernel(self):
        options = ["--vary", "k=0.5:0.025:1.5", "--times", "0:0.25:6", "--method", "dopri5"]
        expected = self.rows("sweep", EVERYTHING, *options, "--rtol", 1e-8)
        for kernel in ["avx512", "avx2", "portable", "scalar"]:
            with self.subTest(kernel):
                for got, row in zip(self.check(EVERYTHING, kernel), expected):
                    for name in "xyzw":
                        self.assert_close(got[name], row[name], 1e-3)

    def test_a_model_whose_code_is_split(self):
        self.check(groups(32), "scalar")

    def test_one_run(self):
        options = ["--times", "0:1:50", "--rtol", 1e-4, "--format", "csv", "--stats", "--engine"]
        compiled, interpreted = (
            self.run_program("solve", SIR, *options, engine, env=self.environment)
            for engine in ["compiled", "interpreted"]
        )
        self.assertIn("compiled", compiled.stderr)
        self.assertEqual(compiled.stdout, interpreted.stdout)


class Cache(WithCache):
    def assert_falls_back(self, cause):
        done = self.sir("compiled")
        self.assertRegex(done.stderr, f"warning: the interpreter is used.*{cause}")
        self.assertIn(", interpreted,", done.stderr)
        self.assertEqual(done.stdout, self.sir("interpreted").stdout)

    def test_one_build_serves_other_values_without_a_compiler(self):
        self.sir("compiled")
        self.assertEqual(self.cache.stat().st_mode & 0o777, 0o700)
        self.environment["PATH"] = ""
        done = self.sir("compiled", "--set", "gamma=0.17")
        self.assertIn(", compiled,", done.stderr)
        self.assertEqual(done.stdout, self.sir("interpreted", "--set", "gamma=0.17").stdout)

    def test_no_compiler_or_a_broken_one(self):
        self.environment["PATH"] = ""
        self.assert_falls_back("cc is needed")
        self.use_compiler("echo out of order; exit 1")
        self.assert_falls_back("out of order")
        self.use_compiler("echo nonsense > kernel.so")
        self.assert_falls_back("")

    def test_a_cache_that_cannot_be_made(self):
        self.cache.write_text("a file")
        self.assert_falls_back("cannot be written")
        del self.environment["XDG_CACHE_HOME"]
        self.environment.pop("HOME", None)
        self.assert_falls_back("HOME")

    def test_a_cache_that_others_can_write_is_not_loaded(self):
        self.sir("compiled")
        self.cache.chmod(0o770)
        self.assert_falls_back("not yours alone")

    def test_a_damaged_entry_is_never_run(self):
        expected = self.sir("compiled").stdout
        (entry,) = self.cache.iterdir()
        good = entry.read_bytes()
        self.sir("compiled", "--rtol", 1e-4)
        (other,) = set(self.cache.iterdir()) - {entry}
        flipped = good[:4200] + bytes([good[4200] ^ 1]) + good[4201:]
        self.environment["PATH"] = ""
        for damaged in [b"", good[: len(good) // 3], flipped, other.read_bytes()]:
            entry.write_bytes(damaged)
            self.assert_falls_back("cc is needed")
        self.environment["PATH"] = os.environ["PATH"]
        self.assertEqual(self.sir("compiled").stdout, expected)
        self.assertEqual(entry.read_bytes(), good)

    def test_the_oldest_entry_makes_room(self):
        self.cache.mkdir(mode=0o700)
        for age, name in enumerate([*(f"{i:024x}.so" for i in range(256)), "notes.txt"]):
            (self.cache / name).touch()
            os.utime(self.cache / name, (1000 - age, 1000 - age))
        self.sir("compiled")
        names = {path.name for path in self.cache.iterdir()}
        self.assertEqual(len(names), 257)
        self.assertEqual(names & {f"{255:024x}.so", "notes.txt"}, {"notes.txt"})

    def test_the_source_holds_nothing_of_the_model(self):
        sources = []
        for name, value, comment in [("x", 0.25, ""), ("system", 0.7321, '# */ "; exit(9);')]:
            seen = self.folder() / "kernel.c"
            self.use_compiler(f"{shutil.which('cp')} kernel.c {seen}; exit 1")
            model = f"title: {name}\n{name}' = -{value} k {name}^2 {comment}\n{name}(0) = 1; k = 1"
            self.sweep(model, "--vary", "k=1,2", "--engine", "compiled")
            sources.append(seen.read_text())
        self.assertIn("expand", sources[0])
        self.assertEqual(sources[0], sources[1])

    def test_auto_compiles_only_a_long_sweep_and_then_uses_what_it_has(self):
        options = ["--sample", "beta=uniform(0.2,0.4)", "--times", "300", "--threads", "1"]
        many = [*options, "--runs", str(10**8)]
        self.assertIn(", interpreted,", self.sweep(SIR, *options, "--runs", 1000).stderr)
        self.assertIn(", interpreted,", self.sweep(SIR, *many, "--shard", "1/1000000").stderr)
        self.assertFalse(self.cache.exists())
        model = self.home / "sir.epi"
        model.write_text(SIR)
        words = [PROGRAM, "sweep", model, *many, "--format", "csv"]
        with subprocess.Popen(words, stdout=subprocess.PIPE, env=self.environment) as long_sweep:
            long_sweep.stdout.readline()
            long_sweep.kill()
        self.assertIn(", compiled,", self.sweep(SIR, *options, "--runs", 1000).stderr)

    def test_an_unknown_engine(self):
        for method in ["auto", "rk4"]:
            options = ["--vary", "beta=1", "--method", method, "--engine", "jit"]
            self.assertIn("auto, interpreted or compiled", self.refusal("sweep", SIR, *options))


class DenseOutput(Case):
    def test_any_number_of_compartments_at_any_spacing(self):
        """Rows are summed in vectors, across times or across lanes, and then transposed."""
        rng = random.Random(5)
        for count in [1, 3, 4, 5, 8, 9, 13, 17]:
            model = "k = 1\n" + "\n".join(
                f"x_{i}' = -k x_{i}/{i + 1}; x_{i}(0) = {i + 2}" for i in range(count)
            )
            clusters = [rng.uniform(0, 40) for _ in range(4)]
            times = {round(c + rng.uniform(0, 3), 4) for c in clusters for _ in range(count * 2)}
            times = sorted(times | {0, 45})
            for kernel in [[], ["--kernel", "portable"], ["--kernel", "scalar"]]:
                options = ["--vary", "k=0.1:0.1:1.1", "--times", ",".join(map(str, times))]
                rows = self.rows("sweep", model, *options, *kernel)
                self.assertEqual([float(row["t"]) for row in rows], times * 11)
                for row in rows:
                    for i in range(count):
                        exact = (i + 2) * math.exp(-float(row["k"]) * float(row["t"]) / (i + 1))
                        self.assert_close(row[f"x_{i}"], exact, 1e-10)

    def test_time_in_an_output_alone(self):
        """Its node then lies past those of the rates, which are all that the kernel has."""
        model = "x' = -k x; x(0) = 1; k = 1; u = x^2 + x^3 + x^5; v = u t"
        for row in self.rows("sweep", model, "--vary", "k=1,2", "--times", "1,2", "--only", "u,v"):
            x = math.exp(-float(row["k"]) * float(row["t"]))
            self.assert_close(row["v"], (x**2 + x**3 + x**5) * float(row["t"]), 1e-10)

    def test_more_rows_in_a_step_than_wait_together(self):
        rows = self.rows(
            "sweep", "x' = k; x(0) = 1; k = 1", "--vary", "k=1,2", "--times", "0:1:999"
        )
        for row in rows:
            self.assert_close(row["x"], 1 + float(row["k"]) * float(row["t"]), 1e-14)

    def test_a_value_past_the_range_of_a_double_fails_its_run(self):
        model = "x' = k; x(0) = 1e308; k = 1"
        rows = self.rows("sweep", model, "--vary", "k=1,1e307", "--times", "0:1:20", status=3)
        self.assertEqual({row["x"] for row in rows[:21]}, {"1e+308"})
        self.assertEqual(rows[-1]["x"], "NaN")

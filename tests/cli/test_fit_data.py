"""The times and periods that a fit reads from a table."""

import os
import unittest
from pathlib import Path

import test_fit
from harness import example

# Its count from s to t is t² - s², so a fitted value tells which period was taken.
CLOCK = "-> x: 2 t; x(0) = 0; y' = b; y(0) = 0; b = 1"
OUTBREAKS = Path(os.environ.get("EPISERIES_DATA", "")) / "outbreaks"


class Times(test_fit.FitCase):
    def points(self, table, *options, observed="n=y"):
        arguments = ["--observe", observed, "--estimate", "b", "--starts", 1, *options]
        return self.json("fit", CLOCK, self.file(table), *arguments)

    def times(self, table, *options):
        return [point["t"] for point in self.points(table, *options)["points"]]

    def counts(self, times, *options):
        table = "t,n\n" + "".join(f"{t},1\n" for t in times)
        found = self.points(table, *options, observed="n=incidence(x)")
        return [round(point["fitted"], 9) for point in found["points"]], found["warnings"]

    def refused(self, table, *options, observed="n=y"):
        arguments = ["--observe", observed, "--estimate", "b", *options]
        return self.refusal("fit", CLOCK, self.file(table), *arguments)

    def test_dates_in_any_order_with_gaps_and_blanks(self):
        table = "note,reported,N\nx,2 Mar 2020,5\n,28 Feb 2020,\n,29 Feb 2020,2\n,,\n,Total,7\n"
        self.assertEqual(self.times(table), [1, 3])
        self.assertEqual(self.times(table, "--origin", "2019-12-31"), [60, 62])
        self.assertEqual(self.times(table, "--time-unit", "week"), [1 / 7, 3 / 7])
        self.assertEqual(self.times("date,n\n20200228,1\n20200301,2\n"), [0, 2])

    def test_day_and_month_are_never_guessed(self):
        table = "date,n\n01/02/2020,1\n01/03/2020,2\n"
        self.assertIn("data.csv:2: '01/02/2020' could be 2020-02-01 or", self.refused(table))
        self.assertIn("--date-order", self.refused(table, "--origin", "13/01/2020"))
        self.assertEqual(self.times(table, "--date-order", "dmy"), [0, 29])
        self.assertEqual(self.times(table, "--date-order", "mdy"), [0, 1])

    def test_numbers(self):
        self.assertEqual(self.times("Day,n\n3,1\n1.5,2\n"), [1.5, 3])
        years = "year,n\n2001,1\n2003,2\n2004,3\n"
        self.assertIn("pass --origin 2001", self.refused(years))
        self.assertEqual(self.times(years, "--origin", 2002), [1, 2])
        both = "day,date,n\n1,2020-01-01,1\n2,2020-01-05,2\n"
        self.assertIn("either 'day' or 'date'", self.refused(both))
        self.assertEqual(self.times(both, "--time-column", "date"), [0, 4])

    def test_damaged_rows_are_named(self):
        for table, words in [
            ("t,n\n1,1\n,2\n3,3\n", "data.csv:3: the row has data, but no time"),
            ("t,n\n1,1\n2,<5\n3,3\n", "data.csv:3: column 'n' needs a number, but has '<5'"),
            ("date,n\n2020-01-01,1\n2020-02-30,2\n2020-03-01,2\n", "data.csv:3: '2020-02-30'"),
            ("x1,n\n1,1\n2,2\n", "name it with --time-column"),
        ]:
            self.assertIn(words, self.refused(table))

    def test_the_period_of_a_count(self):
        self.assertEqual(self.counts([2, 4, 6])[0], [4, 12, 20])
        counts, warnings = self.counts([0, 1, 2, 5])
        self.assertEqual(counts, [1, 3, 9])
        self.assertIn("the times without a row as missing", warnings[0])
        self.assertIn("--origin -1 starts early enough", warnings[1])
        self.assertEqual(self.counts([2, 5, 7], "--period", "rows")[0], [4, 21, 24])
        self.assertEqual(self.counts([2, 5, 7], "--period", 1)[0], [3, 9, 13])
        uneven = self.refused("t,n\n2,1\n5,1\n7,1\n", observed="n=incidence(x)")
        self.assertIn("unevenly spaced", uneven)


@unittest.skipUnless("EPISERIES_DATA" in os.environ, "EPISERIES_DATA names no folder of data")
class Published(test_fit.FitCase):
    def read(self, name, column):
        options = ["--observe", f"{column}=y", "--estimate", "b", "--starts", 1]
        found = self.json("fit", CLOCK, OUTBREAKS / name, *options)
        return found["origin"], [(point["t"], point["observed"]) for point in found["points"]]

    def test_every_file_is_read_as_it_is(self):
        expected = {
            "ebola_2014_althaus.csv": ("Nigeria_Cases", "2014-03-22", 12, (120, 1), (151, 16)),
            "flu_school_1978.csv": ("in_bed", "1978-01-22", 14, (0, 3), (13, 4)),
            "flu_school_1978_digitised.txt": ("infected", None, 14, (1, 3.4), (14, 5.7)),
            "zika_girardot_2015.csv": ("Cases", "2015-10-19", 93, (0, 1), (95, 1)),
        }
        self.assertEqual({path.name for path in OUTBREAKS.iterdir()}, {*expected, "SOURCES.tsv"})
        for name, (column, *facts) in expected.items():
            origin, points = self.read(name, column)
            self.assertEqual([origin, len(points), points[0], points[-1]], facts)

    def test_the_boarding_school_file_gives_the_examples_fit(self):
        data = OUTBREAKS / "flu_school_1978.csv"
        found = self.fit(example("boarding-school"), data, *test_fit.IN_BED)
        self.assertAlmostEqual(found["objective"], 3874.357, 3)

"""Seeded random models, and their series by brute force in exact arithmetic.

Nothing here shares a recurrence with the product: f(t, Σ v_k p^k) is multiplied out as a polynomial
in p and t, and a quotient is a geometric series.
"""

import random
from fractions import Fraction


class Poly:
    """A polynomial in p and t without the powers past `limits`."""

    def __init__(self, terms, limits):
        self.limits = limits
        self.terms = {
            k: c for k, c in terms.items() if c and k[0] <= limits[0] and k[1] <= limits[1]
        }

    def lift(self, other):
        return other if isinstance(other, Poly) else Poly({(0, 0): Fraction(other)}, self.limits)

    def __add__(self, other):
        terms = dict(self.terms)
        for key, c in self.lift(other).terms.items():
            terms[key] = terms.get(key, 0) + c
        return Poly(terms, self.limits)

    def __mul__(self, other):
        terms = {}
        right = self.lift(other).terms.items()
        for (p, t), c in self.terms.items():
            for (q, s), d in right:
                if p + q <= self.limits[0] and t + s <= self.limits[1]:
                    terms[p + q, t + s] = terms.get((p + q, t + s), 0) + c * d
        return Poly(terms, self.limits)

    def inverse(self):
        first = self.terms[0, 0]
        rest = self * (-1 / first) + 1
        total, power = self.lift(0), self.lift(1 / first)
        while power.terms:
            total, power = total + power, power * rest
        return total

    def integral_of_order(self, k, to):
        """∫ (the coefficient of p^k) dt, as the coefficient of p^to."""
        return Poly(
            {(to, t + 1): c / (t + 1) for (p, t), c in self.terms.items() if p == k}, self.limits
        )


class Model:
    """Each term is (coefficient, compartments multiplied, power of t, whether divided by N)."""

    def __init__(self, seed, time=False, sources=True, quotients=True):
        rng = random.Random(seed)
        self.names = ["S", "E", "I", "R"][: rng.randint(2, 4)]
        self.initial = [Fraction(rng.randint(1, 40), 10) for _ in self.names]
        self.rates = [[] for _ in self.names]
        indices = range(len(self.names))

        def coefficient():
            return Fraction(rng.randint(1, 60), 100)

        # Every flow is proportional to the compartment that it leaves, so nothing turns negative.
        for i in indices:
            self.rates[i].append((-coefficient(), [i], 0, False))
            if sources and (i == 0 or rng.random() < 0.4):
                self.rates[i].append((coefficient(), [], rng.randint(0, 1) if time else 0, False))
        for n in range(rng.randint(2, 4)):
            origin, target = rng.sample(indices, 2)
            factors = [origin] + rng.choices(indices, k=1 if n == 0 else rng.randint(0, 1))
            rest = (factors, int(time and n == 1), quotients and n == 0)
            c = coefficient()
            self.rates[origin].append((-c, *rest))
            self.rates[target].append((c, *rest))

    def text(self):
        lines = ["N = " + " + ".join(self.names)]
        for i, (name, terms) in enumerate(zip(self.names, self.rates)):
            right = ""
            for j, (c, factors, power, divided) in enumerate(terms):
                lines.append(f"k_{i}_{j} = {abs(c)}")
                words = [f"k_{i}_{j}"] + [self.names[f] for f in factors] + ["t"] * power
                right += f" {'-' if c < 0 else '+'} {' '.join(words)}{'/N' if divided else ''}"
            lines += [f"{name}' ={right}", f"{name}(0) = {self.initial[i]}"]
        return "\n".join(lines)

    def right_side(self, v, keep):
        total = sum(v[1:], v[0])
        divides = any(term[3] for terms in self.rates for term in terms)
        share = total.inverse() if divides else None
        result = []
        for terms in self.rates:
            rate = total.lift(0)
            for c, factors, power, divided in filter(keep, terms):
                product = Poly({(0, power): c}, total.limits)
                for f in factors:
                    product = product * v[f]
                rate = rate + (product * share if divided else product)
            result.append(rate)
        return result

    def terms(self, method, order, degree):
        """{(compartment, term, power): coefficient} by the definition of hpm, adm or dtm."""
        limits = (0, order) if method == "dtm" else (order, degree)
        v = start = [Poly({(0, 0): y}, limits) for y in self.initial]
        if method == "adm":
            source = self.right_side(v, lambda term: not term[1])
            v = [y + g.integral_of_order(0, 0) for y, g in zip(v, source)]
        for k in range(order):
            f = self.right_side(v, lambda term: method != "adm" or term[1])
            if method == "dtm":  # Picard's iteration fixes one more power each time
                v = [y + a.integral_of_order(0, 0) for y, a in zip(start, f)]
            else:
                v = [y + a.integral_of_order(k, k + 1) for y, a in zip(v, f)]
        return {
            (name, t if method == "dtm" else p, t): c
            for name, y in zip(self.names, v)
            for (p, t), c in y.terms.items()
        }

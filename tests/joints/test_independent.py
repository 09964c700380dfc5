"""Functions against calculations that share no code with them, on seeded random joints in kgf and cm.

The mark `independent` names the functions that a test vouches for, and its docstring goes into docs/validation.md.
"""

# The functions that a loop hands to `least` are called at once, so they may use its variables.
# ruff: noqa: B023

import math
import random
from itertools import combinations, count, product
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

import xl_joints as xj
from tests.joints.test_tables import published
from tests.samples import SIZES

independent = pytest.mark.independent
USUAL = {"P": (2000, 20000), "s1": (700, 1200), "s2": (1300, 2000), "t": (500, 1000), "sb": (600, 1200)}


def joints(number=25, **ranges):
    """A pair is a range of numbers, and from a list one is chosen."""
    chance = random.Random(str(ranges))
    for _ in range(number):
        drawn = {
            name: chance.uniform(*among) if isinstance(among, tuple) else chance.choice(among)
            for name, among in (USUAL | ranges).items()
        }
        yield SimpleNamespace(**drawn)


def disc(d):
    return math.pi * (d / 2) ** 2


def bent(moment, d):
    """The stress in the outer fibre of a round bar."""
    return abs(moment) * (d / 2) / (math.pi * d**4 / 64)


def least(holds):
    """The least size that holds, by bisection."""
    low, high = 0, 1000
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high


def peak_moment(*stretches):
    """Integrates twice the loads on a free beam. Each stretch is a length and the force that is spread over it."""
    lengths, forces = (np.repeat(each, 100) / 100 for each in zip(*stretches, strict=True))
    moments = np.cumsum((np.cumsum(forces) - forces / 2) * lengths)
    assert (forces.sum(), moments[-1]) == approx((0, 0), abs=1e-6)
    return abs(moments).max()


def forked(P, middle, outer, gap=0):
    """The moment in a pin or a cotter that is pulled in the middle and held at both ends."""
    return peak_moment((outer, P / 2), (gap, 0), (middle, -P), (gap, 0), (outer, P / 2))


def strained(bending, shear):
    """The largest principal strain times E, with the Poisson's ratio of ¼ that the books take."""
    low, high = np.linalg.eigvalsh([[bending, shear], [shear, 0]])
    return high - low / 4


# Bolts and bars


@independent("BOLT_CHECK", "EYE_NECK")
def test_cores_of_bolts():
    """Tension on the cores that DIN 11 prints for Whitworth threads."""
    sizes = [row for row in published("whitworth.csv") if row["core_mm_printed_din11"]]
    for j in joints(row=sizes, loss=(0, 0.1), under_load=[True, False], eye=(1, 4)):
        size, core = j.row["size_in"], float(j.row["core_mm_printed_din11"]) / 10
        holds = disc(core - j.loss) * j.s1 * (0.75 if j.under_load else 1)
        assert xj.bolt_check(j.P, size, j.s1, j.under_load, j.loss).u_core == approx(j.P / holds, rel=1e-3)
        assert xj.eye_neck(size, j.eye) == approx((disc(core), disc(core) / j.eye), rel=1e-3)


@independent("THREAD_NEXT")
def test_the_next_thread():
    """A search through separately kept tables of the three series."""
    whitworth = [row for row in published("whitworth.csv") if row["size_in"] != "9/16"]
    cores = {
        "BSW": [float(row["core_mm_computed"]) / 10 for row in whitworth],
        "M": [float(row["core_mm_computed"]) / 10 for row in published("metric.csv")],
        "UNC": [float(row["root_in_computed"]) * 2.54 for row in published("unc.csv")],
    }
    for j in joints(90, series=list(cores), d=(0.5, 5), tolerance=[0, 0.05]):
        enough = [core for core in cores[j.series] if j.d / core - 1 <= j.tolerance]
        assert xj.thread_next(j.d, j.series, j.tolerance).core == approx(min(enough), abs=2e-4)


@independent("BAR_CHECK", "NET_CHECK", "STRAP_WIDTH", "ANGLE_AREA")
def test_net_sections():
    """The stress on what holes and rust leave of a section. The least size that holds is found by bisection."""
    for j in joints(d=(1.2, 2.6), wall=(0.8, 2), width=(8, 20), loss=(0, 0.3), holes=[0, 1, 2], bars=[1, 2, 4]):
        beside = j.width - j.d
        flat = xj.bar_check(j.P, "flat", j.width, j.s1, j.wall, j.d, j.bars)
        assert flat.capacity == approx(j.bars * beside * j.wall * j.s1)
        assert xj.net_check(j.P, beside, j.wall, j.s1, j.loss).capacity == approx(beside * (j.wall - j.loss) * j.s1)
        width = least(lambda width: 2 * (width - j.d) * j.wall * j.s1 >= j.P)
        assert xj.strap_width(j.P, j.d, j.wall, j.s1).width == approx(width)
        area = least(lambda area: j.bars * (area - j.holes * j.d * j.wall) * j.s1 >= j.P)
        assert xj.angle_area(j.P, j.s1, j.d, j.wall, j.holes, j.bars).gross == approx(area)


@independent("ANCHOR_CHECK", "WEDGE_PRESSURE")
def test_faces_that_bear():
    """The area that bears, found by counting the points of a fine grid that lie on it."""
    x, y = np.meshgrid(*[np.linspace(-30, 30, 600, endpoint=False) + 0.05] * 2)
    radius = np.hypot(x, y)
    for j in joints(6, side=[30, 42, 55], width=[8, 15], hole=(0, 9), pressure=(6, 14)):
        square = (np.maximum(abs(x), abs(y)) < j.side / 2) & (radius > j.hole / 2)
        ring = (radius < j.side / 2) & (radius > j.hole / 2)
        check = xj.anchor_check(j.P, j.pressure, j.side, j.side, j.hole)
        pressures = [j.P / (face.sum() * 0.1**2) for face in (square, ring)]
        assert [check.u_square * j.pressure, check.u_round * j.pressure] == approx(pressures, rel=2e-3)
        face = (abs(x) < j.side / 2) & (abs(y) < j.width / 2)
        assert xj.wedge_pressure(j.P, j.side, j.width, j.s2).capacity == approx(face.sum() * 0.1**2 * j.s2)


# Rivets

PATTERNS = [[3], [2, 2], [1, 2, 3], [3, 1, 2], [1, 2, 2, 2], [2, 3, 3, 1], [1] * 9, [1] * 18]


def written(rows):
    return "+".join(map(str, rows))


def worst_row(P, rows, d, width, thickness, missing=0):
    """Walks along a plate, handing each rivet its share, for every choice of the rivets that are missing."""
    rivets = [row for row, holes in enumerate(rows) for _ in range(holes)]
    return max(
        P * sum(rivet >= row for rivet in there) / len(there) / ((width - holes * d) * thickness)
        for there in combinations(rivets, len(rivets) - missing)
        for row, holes in enumerate(rows)
    )


@independent("SPLICE_CHECK")
def test_every_mode_of_a_splice():
    """Every mode. Each plate is walked row by row, within a spread of 30°, for every choice of the missing rivets.
    One rivet's share is set against its shank, its hole, and the iron up to the plate's end and the next hole.
    The reduction for a long joint is interpolated between the code's two limits."""
    sizes = {"d": (1.6, 2.4), "edge": (3, 6), "pitch": (5, 12), "width": (16, 60), "other_width": (16, 60)}
    sizes |= {"thickness": (1, 2), "other": (1, 2), "loss": (0, 0.3), "other_loss": (0, 0.3)}
    choices = {"planes": [1, 2], "missing": [0, 1, 2], "t_plate": [None, 650], "nominal": [None, 1.5]}
    for j in joints(120, rows=PATTERNS, pitched=[True, True, False], **sizes, **choices):
        given = {name: getattr(j, name) for name in ["P", "s1", "s2", "t", *sizes, *choices]}
        check = xj.splice_check(**given | {"rows": written(j.rows), "pitch": j.pitch if j.pitched else None})
        length = (len(j.rows) - 1) * (j.pitch if j.pitched else 3 * j.d)
        reached = min(j.width, j.other_width) + 2 * length / math.sqrt(3)
        member, other = j.thickness - j.loss, j.other - j.other_loss
        share, thinner, shank = j.P / (sum(j.rows) - j.missing), min(member, other), j.nominal or j.d
        beta = np.interp(length / j.d, [15, 65], [1, 0.75]) if j.pitched else 1
        two_cuts = 2 * thinner * (j.t_plate or min(j.t, 0.8 * j.s1))
        modes = {
            "u_net": worst_row(j.P, j.rows, j.d, min(j.width, reached), member, j.missing) / j.s1,
            "u_other": worst_row(j.P, j.rows[::-1], j.d, min(j.other_width, reached), other, j.missing) / j.s1,
            "u_shear": share / (j.planes * disc(shank) * beta * j.t),
            "u_bearing": share / (shank * thinner * j.s2),
            "u_edge": share / (two_cuts * (j.edge - j.d / 2)),
            "u_between": share / (two_cuts * (j.pitch - j.d)) if j.pitched and len(j.rows) > 1 else None,
        }
        assert {name: getattr(check, name) for name in dir(check) if name.startswith("u_")} == approx(modes)
        capacity = j.P / max(filter(None, modes.values()))
        assert (check.capacity, check.beta) == approx((capacity, beta))
        assert check.efficiency == approx(capacity / (j.width * j.thickness * j.s1))


@independent("SPLICE_WIDTH", "COVER_THICKNESS")
def test_sizes_of_a_splice():
    """Bisection for the least size at which the plates, walked row by row, hold."""
    sizes = {"d": (1.6, 2.4), "thickness": (0.6, 2), "other": (0.6, 2), "width": (10, 40)}
    for j in joints(rows=PATTERNS[:6], covers=[1, 2], **sizes):
        for gusset, spread in [(False, 0), (True, 2 * (len(j.rows) - 1) * 7 / math.sqrt(3))]:
            width = least(
                lambda width: (
                    width >= 2.4 * j.d * max(j.rows)
                    and worst_row(j.P, j.rows, j.d, width, j.thickness) <= j.s1
                    and worst_row(j.P, j.rows[::-1], j.d, width + spread, j.other) <= j.s1
                )
            )
            found = xj.splice_width(j.P, written(j.rows), j.d, j.thickness, j.other, j.s1, spreads=gusset, pitch=7)
            assert found.width == approx(width)
        each = least(
            lambda each: (
                worst_row(j.P / j.covers, j.rows[::-1], j.d, j.width, each) <= j.s1
                and sum(j.rows) * j.d * each * j.s2 >= j.P / j.covers
            )
        )
        assert xj.cover_thickness(j.P, written(j.rows), j.d, j.width, j.s1, j.s2, j.covers).thickness == approx(each)


@independent("ANGLES_CHECK", "RIVET_BEARER", "FASTENER_CHECK")
def test_two_bars_on_a_gusset():
    """Equilibrium of one bar and of the gusset, each with the holes and shear planes that it has."""
    for j in joints(area=(14, 25), wall=(0.6, 1.2), gusset=(0.6, 2.6), d=(1.4, 2), n=[2, 3, 5], same=[True, False]):
        in_gusset = j.n if j.same else 2 * j.n
        shear = j.P / 2 / (j.n * disc(j.d))
        bearing = max(j.P / 2 / (j.n * j.d * j.wall), j.P / (in_gusset * j.d * j.gusset))
        bearer, planes, groups, _ = xj.rivet_bearer(j.wall, j.gusset, j.same)
        angles = xj.angles_check(j.P, j.area, j.wall, j.gusset, j.d, j.n, j.s1, j.s2, j.t, j.same)
        for check in (angles, xj.fastener_check(j.P, j.n * groups, j.d, bearer, j.s2, j.t, planes)):
            assert (check.u_shear, check.u_bearing) == approx((shear / j.t, bearing / j.s2))
        assert angles.u_net == approx(j.P / 2 / (j.area - j.d * j.wall) / j.s1)


@independent("DOUBLER_RIVETS", "DOUBLER_CHECK")
def test_doublers():
    """Equilibrium of a doubler and of the gusset under an even pressure from the pin. Rivets are added until they hold."""
    sizes = {"d": (3, 6), "gusset": (0.8, 2.5), "doubler": (0.5, 1.2), "edge": (6, 12)}
    for j in joints(**sizes, n=[2, 3, 6], rivet=[None, 1.3, 2], t_pin=(500, 900)):
        pack, rivet = j.gusset + 2 * j.doubler, j.rivet or 2 * j.doubler
        pressure = j.P / (j.d * pack)
        force = pressure * j.d * j.doubler
        on_one = np.array([force / disc(rivet), force / (rivet * j.doubler), 2 * force / (rivet * j.gusset)])
        on_one /= [j.t, j.s2, j.s2]
        sized = xj.doubler_rivets(j.P, j.gusset, j.doubler, j.s2, j.t, d=j.rivet)
        assert (sized.n, sized.force) == approx((next(n for n in count(1) if all(on_one / n <= 1)), force))
        check = xj.doubler_check(j.P, j.d, j.gusset, j.doubler, j.n, j.edge, 1100, j.t_pin, j.s2, j.t, d_rivet=j.rivet)
        assert [check.u_shear, check.u_bearing, check.u_gusset] == approx(on_one / j.n)
        behind = 2 * pack * (j.edge - j.d / 2)
        assert (check.u_pack, check.u_edge) == approx((pressure / 1100, j.P / behind / j.t_pin))


@independent("RIVET_SPACING")
def test_the_closest_rivets():
    """The distance between every pair of rivets."""
    chance = np.random.default_rng(1)
    for number in range(2, 30):
        places = chance.uniform(-20, 20, (number, 2))
        closest = min(math.dist(*pair) for pair in combinations(places, 2))
        assert xj.rivet_spacing(*places.T, closest / 3) == (approx(closest), True)
        assert not xj.rivet_spacing(*places.T, closest * 1.01).fits


@independent("RIVET_LAYOUT", "ROUND_SIZE")
def test_rounding_up():
    """A search through a list of all the sizes or layouts that the reference allows. Which rows to prefer is not tested."""
    for n in range(1, 60):
        rows, per_row = xj.rivet_layout(n)
        assert rows in (2, 3, 4) and per_row == next(each for each in count(1) if rows * each >= n)
    made = {
        False: [mm / 10 for mm in [*range(5, 80), *range(80, 300, 5)]],
        True: [2.54 * sixteenths / 16 for sixteenths in [*range(3, 80), *range(80, 200, 4)]],
    }
    for size, inches in product(np.geomspace(0.05, 25, 150), made):
        assert xj.round_size(size, inches).rounded == approx(min(each for each in made[inches] if each >= size))


# Pins

PIN = {"d": (3, 7), "eye": (1.5, 4), "strap": (0.8, 2), "gap": (0, 0.4), "gusset": (0.8, 3), "doubler": [0, 0.6, 1.1]}


@independent("PIN_COMBINED", "PIN_SINGLE", "LINK_CHECK")
def test_pins_as_beams():
    """The pin as a beam, its loads integrated numerically. Bending and shear are combined as the largest principal strain."""
    for j in joints(**PIN):
        stress = strained(bent(forked(j.P, j.eye, j.strap, j.gap), j.d), j.P / 2 / disc(j.d))
        assert xj.pin_combined(j.P, j.d, j.eye, j.strap, j.sb, j.gap).u_combined == approx(stress / j.sb)
        pack = j.gusset + 2 * j.doubler
        link, play = xj.link_check(j.P, j.d, j.eye, j.strap, j.gusset, j.doubler, j.s2, j.sb), (j.eye - pack) / 2
        assert (link.gap_gusset, link.gap_eye) == approx((max(play, 0), max(-play, 0)))
        assert link.u_bending == approx(bent(forked(j.P, pack, j.strap, max(play, 0)), j.d) / j.sb)
        assert link.u_gusset == approx(j.P / (j.d * pack) / j.s2)
        wide = xj.link_check(j.P, j.d, j.eye, j.strap, j.gusset, j.doubler, j.s2, j.sb, apart=6)
        assert wide.u_bending == approx(bent(forked(j.P, pack, j.strap, (6 - pack) / 2), j.d) / j.sb)
        # A pin in single shear is half of a forked one whose forces act at the plates' middles.
        moment = forked(2 * j.P, 0, 0, j.eye / 2 + j.gap + j.strap / 2)
        single = xj.pin_single(j.P, j.d, j.eye, j.strap, j.s2, j.t, j.sb, j.gap)
        stresses = bent(moment, j.d), j.P / disc(j.d), max(j.P / (j.d * plate) for plate in (j.eye, j.strap))
        assert (single.u_bending * j.sb, single.u_shear * j.t, single.u_bearing * j.s2) == approx(stresses)


@independent("PIN_SIZES")
def test_proposed_pins():
    """Both pins as beams: the proposed sizes hold, and a pin that is a tenth thinner does not."""

    def used(d):
        packs = eye, j.gusset + 2 * doubler
        moment = max(forked(j.P, pack, strap, (max(packs) - pack) / 2) for pack in packs)
        shear = j.P / 2 / disc(d)
        return max(strained(bent(moment, d), shear) / j.sb, shear / j.t, j.P / (d * min(*packs, 2 * strap)) / j.s2)

    for j in joints(gusset=(0.8, 4)):
        d, eye, strap, doubler = xj.pin_sizes(j.P, j.gusset, j.s2, j.t, j.sb)
        assert used(d) <= 1 < used(0.9 * d)


@independent("EC3_PIN", "EC3_LAP")
def test_eurocode_pins_and_laps():
    """The pin as a beam, its loads integrated numerically, and stresses set against the code's limits.
    Those limits are typed again from the same secondary sources, so this does not confirm them."""
    for j in joints(**PIN, fy=(2200, 3500), fyp=(2200, 3500), fu=(3600, 5000), M0=(1, 1.1), M2=(1.2, 1.4)):
        pin = xj.ec3_pin(j.P, j.d, j.eye, j.strap, j.gap, j.fy, j.fyp, j.fu, j.M0, j.M2)
        shear = j.P / 2 / disc(j.d) / (0.6 * j.fu / j.M2)
        bending = bent(forked(j.P, j.eye, j.strap, j.gap), j.d) / (1.5 * j.fyp / j.M0)
        assert (pin.u_shear, pin.u_bending, pin.u_combined) == approx((shear, bending, math.hypot(shear, bending)))
        pressures = np.array([j.P / j.eye, j.P / 2 / j.strap]) / j.d
        assert [pin.u_eye, pin.u_strap] == approx(pressures / (1.5 * min(j.fy, j.fyp) / j.M0))
        for p1, planes, most in [(None, 1, 1.5), (7, 1, 2.5), (None, 2, 2.5)]:
            lap = xj.ec3_lap(j.P, 2, j.strap, j.fu, p1, planes, j.M2)
            assert lap.u_lap == approx(j.P / (2 * j.strap) / (most * j.fu / j.M2))


# Cotters and wedges


@independent("PARTS_CHECK", "COTTER_BENDING", "COTTER_SEAT", "SOCKET_SEAT")
def test_cotters_as_beams():
    """Each part of the cotter as a beam on its seats, its loads integrated numerically. The least width is found by bisection."""

    def stress(b):
        depth = b / j.parts
        return moment / j.parts * (depth / 2) / (j.delta * depth**3 / 12)

    for j in joints(60, P=(300, 12000), t=(150, 900), through=(2, 8), delta=(0.8, 2.5), b=(4, 12), parts=[1, 2, 3]):
        seat = least(lambda seat: seat * j.delta * j.s2 >= j.P / 2)
        assert xj.cotter_seat(j.P, j.delta, j.s2).seat == approx(seat)
        assert xj.socket_seat(j.through, seat + j.through + seat).seat == approx(seat)
        moment, narrowest = forked(j.P, j.through, seat), {1: 1, 2: 3, 3: 4}[j.parts] * j.delta
        check = xj.parts_check(j.P, j.through, j.delta, j.b, seat, j.sb, j.parts)
        assert (check.u_bending, check.width) == approx((stress(j.b) / j.sb, narrowest))
        b = least(lambda b: stress(b) <= j.sb and j.P / 2 / (b * j.delta) <= j.t and b >= narrowest)
        assert xj.cotter_bending(j.P, j.through, j.delta, seat, j.sb, j.t, j.parts).b == approx(b)


@independent("COTTER_ROD")
def test_the_rod_for_a_cotter():
    """Bisection for the least rod that holds beside the slot and in it, and for the least end behind it."""

    def through(size):
        return j.thickness if j.shape == "flat" else size

    def holds(size):
        net = (disc(size) if j.shape == "round" else size * through(size)) - j.delta * through(size)
        # No width of a flat lowers the pressure in its slot.
        return net * j.s1 >= j.P and (j.shape == "flat" or j.delta * size * j.s2 >= j.P)

    for j in joints(40, shape=["round", "square", "flat"], delta=(0.8, 3), thickness=(1, 3)):
        size = least(holds)
        h = least(lambda h: h * through(size) * j.t >= j.P)
        assert xj.cotter_rod(j.P, j.shape, j.delta, j.s1, j.s2, j.t, j.thickness) == approx((size, h))


@independent("WEDGE_CHECK")
def test_a_wedge_holds_where_its_friction_cones_meet():
    """A search for one line of force that lies within the friction cones of both faces, with the books' steepest tapers."""
    steepest = {"cotter": 1 / 20, "secured": 1 / 6, "permanent": 1 / 30, "releasable": 1 / 6, "adjusting": 1 / 5}
    lines = np.exp(1j * np.linspace(-0.3, 0.3, 6001))
    for j in joints(200, taper=(0.005, 0.22), friction=(0.005, 0.12), sides=[1, 2], use=list(steepest)):
        normals = np.array([[1 + 1j * j.taper], [1 - 1j * j.taper * (j.sides - 1)]])
        on_faces = lines / normals
        holds = (abs(on_faces.imag) < j.friction * on_faces.real).all(axis=0).any()
        suits = j.sides * j.taper <= steepest[j.use] and (holds or j.use in ("secured", "adjusting"))
        assert xj.wedge_check(j.taper, j.use, j.friction, j.sides).suits == suits


# Axles

AXLE = {"a1": (60, 150), "a2": (60, 150), "b": (15, 35), "sb": (300, 600), "ratio": (1, 2)}
AXLE |= {"d1": (7, 13), "d2": (7, 13), "shank": (17, 26)}


def on_two_bearings(j, span):
    """The reactions from the two equations of equilibrium, and the moment at x. The hub bears at its edges."""
    hub = j.a1 if span > j.a1 else j.a1 + j.a2
    reactions = np.linalg.solve([[1, 1], [0, span]], [j.P, j.P * hub])
    forces = [*zip((0, span), reactions, strict=True), (hub - j.b / 2, -j.P / 2), (hub + j.b / 2, -j.P / 2)]
    return reactions, lambda x: abs(sum(force * np.maximum(x - at, 0) for at, force in forces))


@independent("AXLE_PROFILE", "AXLE_SIMPLE", "AXLE_SHANK")
def test_sized_axles_are_fully_stressed():
    """The axle as a beam, solved by equilibrium: the sized diameters must work at exactly the allowable stress."""
    for j in joints(**AXLE, place=(0.01, 0.99)):
        end = j.a1 + j.a2
        for overhung in (True, False):
            reactions, moment = on_two_bearings(j, j.a1 if overhung else end)
            for x in (j.place * end, j.a1 + j.b / 4, end - j.b / 4):
                found = xj.axle_profile(x, j.P, j.a1, j.a2, j.b, j.sb, overhung)
                assert (found.moment, bent(moment(x), found.d)) == approx((moment(x), j.sb))
        P1, P2, d1, l1, d2, l2, shank = xj.axle_simple(j.P, j.a1, j.a2, j.b, j.sb, j.ratio)
        assert (P1, P2, l1 / d1, l2 / d2) == approx((*reactions, j.ratio, j.ratio))
        stresses = [
            bent(moment(l1 / 2), d1),
            bent(moment(end - l2 / 2), d2),
            bent(moment(np.linspace(j.a1 - j.b / 2, j.a1 + j.b / 2)).max(), shank),
            bent(moment(j.a1 - j.b / 2), xj.axle_shank(d1, l1, j.a1, j.b).shank),
        ]
        assert stresses == approx([j.sb] * 4)


def along_a_cone(j, moment, first, tip, shank):
    """The largest stress between one journal's collar and the hub."""
    start, stop = (j.ratio * j.d1 / 2, j.a1 - j.b / 2) if first else (j.a1 + j.a2 - j.ratio * j.d2 / 2, j.a1 + j.b / 2)
    return bent(moment(np.linspace(start, stop, 2000)), np.linspace(tip, shank, 2000)).max()


@independent("AXLE_CHECK", "OVERHUNG_CHECK", "AXLE_COLLAR")
def test_stresses_along_an_axle():
    """The same beam, with a search along each cone for its largest stress."""
    for j in joints(**AXLE, collar=(0, 2), head=(10, 18), l3=(15, 30)):
        end, edges = j.a1 + j.a2, np.array([j.a1 - j.b / 2, j.a1 + j.b / 2])
        _, moment = on_two_bearings(j, end)
        check = xj.axle_check(j.P, j.a1, j.a2, j.b, j.sb, j.d1, j.d2, j.shank, j.ratio, j.collar)
        stresses = [
            bent(moment(j.ratio * j.d1 / 2), j.d1),
            bent(moment(end - j.ratio * j.d2 / 2), j.d2),
            bent(moment(edges).max(), j.shank),
            max(along_a_cone(j, moment, first, d + 2 * j.collar, j.shank) for first, d in [(1, j.d1), (0, j.d2)]),
        ]
        found = np.array([check.u_journal1, check.u_journal2, check.u_shank, check.u_cones])
        assert found * j.sb == approx(stresses, rel=1e-5)
        check = xj.axle_check(j.P, j.a1, j.a2, j.b, j.sb, j.d1, j.d2, j.shank, l1=12, l2=20)
        stresses = bent(moment(6), j.d1), bent(moment(end - 10), j.d2)
        assert (check.u_journal1 * j.sb, check.u_journal2 * j.sb) == approx(stresses)

        collar = xj.axle_collar(j.P, j.a1, j.a2, j.b, j.sb, j.d1, j.d2, j.ratio).collar
        shanks = [least(lambda d: bent(at_hub, d) <= j.sb) for at_hub in moment(edges)]
        cones = list(zip((True, False), (j.d1, j.d2), shanks, strict=True))
        enough, lower = (
            max(along_a_cone(j, moment, first, d + 2 * height, shank) for first, d, shank in cones)
            for height in (collar, collar - 0.05)
        )
        assert enough == approx(j.sb) and (collar == 0 or lower > j.sb * (1 + 1e-6))

        _, moment = on_two_bearings(j, j.a1)
        check = xj.overhung_check(j.P, j.a1, j.a2, j.b, j.sb, j.d1, j.shank, j.l3, j.head, j.ratio)
        stresses = [
            bent(moment(x), d) for x, d in [(j.ratio * j.d1 / 2, j.d1), (j.a1, j.shank), (end - j.b / 2, j.head)]
        ]
        assert np.array([check.u_journal1, check.u_neck, check.u_head]) * j.sb == approx(stresses)


# Definitions, tables and units


@independent("COTTER_SLOT", "GIB_CLEARANCE", "GIB_COUNT", "LIVE_PART")
def test_parts_add_up_to_their_whole():
    """These are definitions, with no mechanics to derive. The parts are added up again, and must give the whole."""
    for j in joints(b=(5, 9), draw=(0, 2), gap=(1, 3), nose1=(0.5, 1.5), nose2=(0.5, 1.5), dead=(-1900, 1900)):
        assert xj.cotter_slot(j.b, j.draw).slot - j.draw == approx(j.b)
        clearance, fits = xj.gib_clearance(j.gap, j.nose1, j.nose2)
        assert (j.nose1 + clearance + j.nose2, fits) == (approx(j.gap), j.nose1 + j.nose2 < j.gap)
        for noses in ([], [j.nose1], [j.nose1, j.nose2]):
            assert xj.gib_count(j.b, 1 + len(noses), j.gap if noses else None, *noses).gibs == len(noses)
        assert j.dead + xj.live_part(j.P, j.dead).live == approx(j.P)


@independent("COTTER_WIDTH", "ROD_STRESS", "ALLOWABLE")
def test_the_books_own_ratios():
    """These are the books' rules of thumb and tables, which no calculation can confirm. Barkhausen's ratios are typed again,
    and his stresses must agree with them. Of the other stresses only Reuleaux's and two in psi are tried, for their units."""
    for j in joints(delta=(0.8, 2), b=(2, 9), parts=[2, 3]):
        width, widest = (max(j.b, times * j.delta) for times in {2: (3, 4), 3: (4, 5)}[j.parts])
        assert xj.cotter_width(j.delta, j.b, j.parts) == approx((width, widest, width - j.b))
        assert [xj.rod_stress(j.s1, twisted).allowed / j.s1 for twisted in (False, True)] == approx([1, 600 / 750])
    s1, t, s2 = (xj.allowable("Barkhausen", "wrought iron", action) for action in ("tension", "shear", "bearing"))
    assert (s1.low / t.low, s1.high / t.high, s2.low / t.low, s2.high / s1.high) == approx((1.25, 1.25, 1.9, 1.5))
    for material, stress in [("wrought iron", 6), ("cast iron", 3)]:
        assert xj.allowable("Reuleaux", material, "bending", units="kgf-mm").low == approx(stress)
    for action, ksi in [("shear", 12), ("bearing", 24)]:
        assert xj.allowable("Carnegie 1923", "shop rivet", action, units="N-mm").low == approx(ksi * SIZES["kip-in"][2])


@independent("UNIT_CONVERT", "UNIT_LABEL")
def test_units_from_their_definitions():
    """Every system's units, built up from standard gravity, the pound and the inch."""
    kgf, lbf, inch = 9.80665, 0.45359237 * 9.80665, 25.4
    systems = {"kgf-cm": (kgf, 10), "kgf-mm": (kgf, 1), "N-mm": (1, 1), "kN-mm": (1000, 1)}
    systems |= {"lbf-in": (lbf, inch), "kip-in": (1000 * lbf, inch), "tonf-in": (2240 * lbf, inch)}
    for system, (force, length) in systems.items():
        stress, moment = (1, 1e6) if system == "kN-mm" else (force / length**2, force * length)  # MPa and kN·m
        sizes = {"force": (force, "N"), "length": (length, "mm"), "area": (length**2, "mm²")}
        for kind, (size, unit) in (sizes | {"stress": (stress, "MPa"), "moment": (moment, "N·mm")}).items():
            label = xj.unit_label(kind, system)
            assert (xj.unit_convert(3, label, unit), xj.unit_convert(size, unit, label)) == approx((3 * size, 1))

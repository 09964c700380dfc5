"""The symbol that print has for each argument and result, for sheets, drawings and reports alike. Formulas keep the names.

They are the books' own where the books have one. Subscripts are Unicode's, so that a symbol is plain text everywhere.
"""

import re
from collections.abc import Mapping

from xl_joints.core.units import Dimension

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_ADOPTED = "ₐ"
_NO_WORD = re.compile(r"\b(?:[A-Za-z]\w*[_0-9]\w*|delta|sb|tau|fy|fu|fur|fyp|fup)\b")
_TABLE = """
P P, Q Q, F F, V V, M M, Fx Fx, Fy Fy, P_full Pₘ, P_core Pₖ, dead G, live L, capacity R, force F, strength R, rating RF
drive Kᵢ, release Kₒ, force_still Fₒ, moment M, limit Rₘₐₓ, yielding R₁, rupture R₂, block R₃, value R, forces F
s1 s′, s2 s″, t t, sb σ, s_thread s′ₜ, s_rod s′ₖ, allowed s′ₖ, t_rivet tᵣ, s2_rivet s″ᵣ, t_plate tₚ, pressure p, working pₒ
shear τ, tau τ, bearing σₗ, bending σₘ, combined σᵢ, fy fₑ, fu fᵤ, fur fᵤᵣ, fyp fₑₚ, fup fᵤₚ, gamma_M0 γ₀, gamma_M2 γ₂
d d, delta δ, b b, h h, a a, x x, y y, n n, thickness δ, width b, side c, back cₕ, shank dₛ, head D, seat lₛ, size D
other δₒ, gusset δₖ, plate δₖ, other_width bₒ, other_loss Δₒ, loss Δ, left δᵣ, other_left δₒᵣ, thinner δₘ, bearer δₘ, both Σδ
edge a, pitch e, gauge g, planes m, missing nₓ, lines k, per_line n, per_pitch n, per_group nₑ, groups k, parts k, sides k
n_shear nₛ, n_bearing nₗ, n_gusset nₖ, d_rivet dᵣ, d_balanced dₑ, d_needed dₘᵢₙ, wall δ, leg w, area A, net_area Aₙ, required Aᵣ
gross Aₜ, net_width bₙ, net bₙ, whitmore w, spread wₛ, run l, depth h, pitch_max eₘₐₓ, beta β, efficiency φ, utilisation η
core dₖ, core_size dₜ, major dₒ, bar dₛ, rod dₛ, allowance z, sleeve Dₘ, length l, length_min lₘᵢₙ, length_max lₘₐₓ, diameter D
eye δ, strap δₛ, doubler δₚ, pack δₜ, gap j, gap_eye j, gap_gusset j₂, arm l, neck dₙ, strap_width bₛ, ring_side c, ring_back cₕ
spigot d, socket D, collar cₖ, h_socket hₛ, through l, draw z, slot lₒ, extension Δl, clearance jₒ, nose1 h₁, nose2 h₂, hole dₒ
b_two b₂, b_three b₃, b_three_max b₃ₘₐₓ, b_least bₘᵢₙ, head_min Dₘᵢₙ, spacing eₘᵢₙ, step z, tip dₜ, ratio λ, covers δₘᵢₙ
bearing_ratio κ, b_weaker b₂, head_square D₂, delta_square δ₂, min_square D₂ₘᵢₙ, ratio_square κ₂, neck_least dₙ₀, d_P3 d₃
M_book M₃, bend_book σₘ₃, sum_book σᵢ₃, apart lₛ, s s′ₖ, L l, trial d₀, bent dₘ, grain z, rounded l, member b₁, beyond b₂
shear/force Rₛ, bearing/force Rₗ, bending/moment Mᵣ, required/length δᵣ, total/length Σδ, net/area Aₙ
nominal d₀, ex e₁, ey e₂, sheared Rᵥ, between Rₜ, strips Rₒ, alpha_b αₑ, along Gₗ, rivet dᵣ, usual dᵣ, held δₕ, clear lₛ, across wᵣ
needs η₀, for_tension δₙ, cut Aₒ, rivets Rᵣ, stagger Σs
taper tanα, friction μ, friction_flat μ₂, taper_limit tanαₒ, total tanαₜ, face_length l, face_width b, factor ν, double k
"""
LETTERS = {name: letter.replace("tan", "tan ") for name, letter in map(str.split, re.split("[,\n]", _TABLE.strip()))}


def letter(name: str) -> str:
    """Empty for a name that has none, such as a choice.

    >>> [letter(name) for name in ("s1", "d1_adopted", "u_shear", "rows")]
    ['s′', 'd₁ₐ', 'η', '']
    """
    if name in LETTERS or name.startswith("u_"):
        return LETTERS.get(name, LETTERS["utilisation"])
    if name.endswith("_adopted"):
        return (own := letter(name.removesuffix("_adopted"))) and own + _ADOPTED
    if numbered := re.fullmatch(r"(.*\D)(\d+)", name):
        return (own := letter(numbered[1]) or numbered[1] * (len(numbered[1]) == 1)) and own + numbered[2].translate(
            _SUBSCRIPTS
        )
    return name * (len(name) == 1)


def with_letters(text: str, known: Mapping[str, str]) -> str:
    """
    >>> with_letters("the width at s1, for P_full", {"s1": "s′", "width": "b"})
    'the width at s′, for P full'
    """
    return _NO_WORD.sub(lambda name: known.get(name[0]) or name[0].replace("_", " "), text)


def letters(names: Mapping[str, Dimension | None], settled: Mapping[str, str] | None = None) -> dict[str, str]:
    """For names that stand on one page, beside those `settled`. Utilisations are numbered, and so is a letter that is taken.

    >>> letters(dict.fromkeys(["thickness", "delta", "thickness_adopted", "u_net", "u_shear"]))
    {'delta': 'δ', 'thickness': 'δ₁', 'thickness_adopted': 'δ₁ₐ', 'u_net': 'η₁', 'u_shear': 'η₂'}
    """
    found = dict(settled or {})
    # A name that is the books' own symbol has the first claim to it.
    for name in sorted(
        (each for each in names if each not in found), key=lambda each: each != "delta" and len(each) > 1
    ):
        base = name.removesuffix("_adopted")
        own = LETTERS.get(f"{name}/{names[name]}") or letter(name)
        own = found[base] + _ADOPTED if base != name and found.get(base) else own
        numbered = (own + str(number).translate(_SUBSCRIPTS) for number in range(1, 100))
        is_taken = own and (own in found.values() or name.startswith("u_"))
        found[name] = next(each for each in numbered if each not in found.values()) if is_taken else own
    return found

"""The search for the weakest chain through staggered holes. No trace can follow a search, so this is joints/structures/chains.py
again, step for step. The tests compare the two on random plates."""

from collections.abc import Callable, Sequence
from typing import Any

from xl_joints.joints.structures.chains import Chain, weakest_chain

from .names import Names

_HELPERS = {
    # The holes that lie wholly on the loaded side of a line through (x0, y0), above one level and up to another.
    "passed": """LAMBDA(@x,@y,@clear,@x_0,@y_0,@slope,@low,@high,SUM((@y>@low)*(@y<=@high)*(@x+@clear<@x_0+@slope*(@y-@y_0))))""",
    # A row of `paths` has a path's cost, its holes as text, their count, its stagger and the holes that it has passed.
    # The first row stands for the plate's edge.
    "next_path": """LAMBDA(@paths,@end,@x,@y,@places,@d,@trial,LET(
        @clear,@d/2*(1-1E-09),@x_2,INDEX(@x,@end,1),@y_2,INDEX(@y,@end,1),
        @x_1,TAKE(VSTACK(@x_2,@x),@end),@y_1,TAKE(VSTACK(-1E+99,@y),@end),
        @rises,@y_2-@y_1>1E-09*@clear,@rise,IF(@rises,@y_2-@y_1,1),@stagger,(@x_2-@x_1)^2/(4*@rise),
        @passed,MAP(@x_1,@y_1,@rise,LAMBDA(@from,@low,@up,xlj.passed(@x,@y,@clear,@x_2,@y_2,(@x_2-@from)/@up,@low,@y_2))),
        @costs,IF(@rises,TAKE(@paths,@end,1)+@stagger+@trial*@passed,1E+99),@best,XMATCH(MIN(@costs),@costs),
        VSTACK(@paths,HSTACK(MIN(@costs)-@d,INDEX(@paths,@best,2)&"-"&INDEX(@places,@end,1),INDEX(@paths,@best,3)+1,
        INDEX(@paths,@best,4)+INDEX(@stagger,@best,1),INDEX(@paths,@best,5)+INDEX(@passed,@best,1)))))""",
    "cheapest_chain": """LAMBDA(@x,@y,@places,@after,@d,@trial,LET(
        @paths,DROP(REDUCE(HSTACK(0,"",0,0,0),SEQUENCE(ROWS(@x)),
        LAMBDA(@found,@end,xlj.next_path(@found,@end,@x,@y,@places,@d,@trial))),1),
        @costs,TAKE(@paths,ROWS(@x),1)+@trial*@after,@best,XMATCH(MIN(@costs),@costs),
        HSTACK(MID(INDEX(@paths,@best,2),2,9999),INDEX(@paths,@best,3),INDEX(@paths,@best,4),
        INDEX(@paths,@best,5)+INDEX(@after,@best,1),FALSE)))""",
    # A chain's fifth entry says that no weaker one is left.
    "weakest_chain": """LAMBDA(@width,@d,@along,@across,LET(
        @many,ROWS(@along),@clear,@d/2*(1-1E-09),@places,SORTBY(SEQUENCE(@many),@across,1,@along,1),
        @x,MAP(@places,LAMBDA(@i,INDEX(@along,@i,1))),@y,MAP(@places,LAMBDA(@i,INDEX(@across,@i,1))),
        @after,MAP(@x,@y,LAMBDA(@own,@level,xlj.passed(@x,@y,@clear,@own,@level,0,@level,1E+99))),
        @beside,MAP(@x,LAMBDA(@own,SUM(--(@x+@clear<@own)))),@first,XMATCH(MIN(@beside),@beside),
        @net,LAMBDA(@chain,(@width-INDEX(@chain,1,2)*@d+INDEX(@chain,1,3))/(1-INDEX(@chain,1,4)/@many)),
        REDUCE(HSTACK(INDEX(@places,@first,1)&"",1,0,MIN(@beside),FALSE),SEQUENCE(@many+1),LAMBDA(@best,@i,
        IF(INDEX(@best,1,5),@best,LET(@found,xlj.cheapest_chain(@x,@y,@places,@after,@d,@net(@best)/@many),
        IF(@net(@found)<@net(@best)-1E-12*@width,@found,HSTACK(TAKE(@best,1,4),TRUE))))))))""",
}


def search_formula(names: Names, search: Callable[..., Any], arguments: Sequence[str]) -> tuple[str, Sequence[str]]:
    """Returns the call, and the fields of the row that it gives."""
    assert search is weakest_chain, "A new search needs a LAMBDA of its own, or a line in MISSING."
    for name, formula in _HELPERS.items():
        names.define(f"xlj.{name}", formula)
    return f"xlj.weakest_chain({','.join(arguments)})", Chain._fields

"""A figure is read in the unit that its survey gives it, or that unit is asked for. All outputs agree."""

import shlex

import pytest

from .test_surveys import OPTIONS, command, joints_in

SPLICE = OPTIONS.replace("RIVET_CHECK", "SPLICE_CHECK")
WEDGE = "--function WEDGE_FORCE --units kN-mm"
SHEAR = 75.398  # Three rivets of 20 mm in single shear at 80 MPa carry so many kN.
TONNE = 9.80665


def run(folder, text, options, output):
    """In `text`, | starts a new line, and {R} and {r} are the headings and cells of a splice."""
    text = text.replace("|", "\n").format(R="Rows,d,Thickness,Width", r="3x1,20,12,140")
    (folder / "list.csv").write_text(text, "utf-8")
    return command("schedule", folder / "list.csv", *shlex.split(options), "-o", folder / output, "-f")


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("Joint,Max = case,Min N = case,{R}|A,60,-90,{r}", "", 90 / SHEAR),
        ("Joint,Chord T = P,Rows,d,Web t = thickness,Width|A,90,{r}", "", 90 / SHEAR),
        ("Joint,Axial force [N] = P,{R}|A,90,{r}", '--column "Axial force [N] = P=P [kN]"', 90 / SHEAR),
        ("Joint,Load,{R},Cover = cover,other,CL = other_loss|A,60,{r},n/a,10,50%", "", 60_000 / (3 * 20 * 5 * 150)),
        ("Joint,Load,{R},Cover = cover,CL = other_loss|A,60,{r},12,0%", "", 60 / SHEAR),
        # The other plate is the same as the member, and meets the whole load at the row of three holes.
        (
            "Joint,Load,a = in_row,b = in_row,c = in_row,R = row_count,All = n,d,Thickness,Width|A,90,1,2,3,3,6,20,12,120",
            "",
            90_000 / ((120 - 3 * 20) * 12 * 100),
        ),
        ("Joint,Dead [t],Live [t],Total = P,{R}|A,3,3,58.84,{r}", "", 58.84 / SHEAR),
        ("Joint,Dead,Live,Shock [%] = impact,{R}|A,10,50,2,{r}", "", (10 + 50 * 1.02) / SHEAR),
        # The flat of 80 by 8 mm has a hole of 20.
        ("Joint,Load,Rows,d,Flat [cm] = section|A,50,3x1,20,8x0.8", "", 50_000 / (60 * 8 * 100)),
        ("Joint,One = case [t],Two = case,{R}|A,2,7,{r}", '--column "Two = case=case [t]"', 7 * TONNE / SHEAR),
        ("Joint,Dead,Live,{R}|B,10,20,{r}||Joint,One = case,Two = case,{R}|A,40,200,{r}", "", 200 / SHEAR),
        # The other plate has 7 mm left, on which three rivets bear. The member's rust does not come off it too.
        (
            "Joint,Load,{R},Now = remaining|B,30,{r},10||"
            "Joint,Load,{R},Loss,other,Left = other_remaining|A,60,{r},3,8,7",
            "",
            60_000 / (3 * 20 * 7 * 150),
        ),
        (
            "Joint,Load,Rows,Rivets per row,d,Thickness,Width|B,60,3,2,20,12,140||"
            "Joint,Load,a = in_row,b = in_row,d,Thickness,Width|A,60,1,2,20,12,140",
            "",
            60 / SHEAR,
        ),
        (
            "Joint,Load,Rows,Rivets per row,d,Thickness,Width|B,60,3,2,20,12,140||"
            "Joint,Load,Rivets,Rivets per row,d,Thickness,Width|A,60,4,2,20,12,140",
            "",
            60 / (SHEAR * 4 / 3),
        ),
    ],
)
@pytest.mark.parametrize("output", ["out.csv", "out.xlsx"])
def test_the_last_joints_utilisation(text, options, expected, output, tmp_path):
    status, said = run(tmp_path, text, f"{SPLICE} {options}", output)
    assert status != 2, said
    assert float(joints_in(tmp_path / output)[-1]["utilisation"]) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "options", "asked"),
    [
        ("Joint,Load,A = loss,B = loss,Loss unit,{R}|A,60,0.1,0.3,in,{r}", SPLICE, '"B = loss" has no unit'),
        ("Joint,Load,N min = case,Load unit,{R}|A,3,-12,t,{r}", SPLICE, '"N min = case" has no unit'),
        ("Joint,Pull in t = P,{R}|A,7,{r}", SPLICE, "Its heading names t."),
        ("Joint,Axial force (N) = P,{R}|A,7,{r}", SPLICE, "Its heading names N."),
        ("Joint,Load,{R},Count = row_count,All = n|A,60,{r},1,3", SPLICE, "the number of rows is given as 1"),
        (
            "Joint,x,Unit,y [mm],Fx,Fy,M|A,0;6,cm,0;0,1,1,1|B,0;60,mm,0;0,1,1,1",
            "--function RIVET_GROUP --units kN-mm",
            "Write the unit after each figure",
        ),
        ("Joint,Dead,Live,{R}|A,2 t,7,{r}", SPLICE, '"Live" has no unit'),
        ("Joint,Dead [t],Live,{R}|A,2,-7,{r}", SPLICE, '"Live" has no unit'),
        ("Loads in tonnes|Joint,Load,{R}|A,-7,{r}", SPLICE, '"Load" has no unit'),
        ("Joint,P,Taper,Taper unit|A,10,0.5,deg", WEDGE, '"Taper" cannot take its unit, deg'),
        ("Joint,Capacity,Dead,Dead load,Live|A,100,10,50,30", "--function RATING", "Add them up"),
        ("Joint,Load,{R},planes,Cover = cover,CL = other_loss|A,85,{r},2,8,50%", SPLICE, "share of is not known"),
    ],
)
def test_what_is_unclear_is_asked(text, options, asked, tmp_path):
    status, said = run(tmp_path, text, options, "out.csv")
    assert status and asked in said


def test_an_answer_about_a_unit_holds_for_the_output_too(tmp_path):
    options = f'{SPLICE} --column "Two = case=case [t]"'
    run(tmp_path, "Joint,One = case [t],Two = case,{R}|A,2,7,{r}", options, "out.xlsx")
    status, said = command("schedule", tmp_path / "out.xlsx", *shlex.split(options), "-o", tmp_path / "again.csv")
    assert status == 0, said
    assert float(joints_in(tmp_path / "again.csv")[0]["utilisation"]) == pytest.approx(7 * TONNE / SHEAR, rel=1e-4)


def test_a_question_about_an_earlier_output_can_be_answered(tmp_path):
    text = "Joint,Dead [t],Snow = live,{R},utilisation,ok,governs,problem,verdict,why|A,3,30,{r},1,,,,OK,"
    assert run(tmp_path, text, SPLICE, "out.csv")[0] == 2
    status, said = run(tmp_path, text, f'{SPLICE} --column "Snow = live=live [kN]"', "out.csv")
    assert status == 0, said
    used = float(joints_in(tmp_path / "out.csv")[0]["utilisation"])
    assert used == pytest.approx((3 * TONNE + 30) / SHEAR, rel=1e-4)

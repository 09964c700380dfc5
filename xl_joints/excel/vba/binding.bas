Option Explicit
Option Private Module

' Ties the formulas of a workbook that has just been opened to this add-in.

Public Sub Bind(ByVal opened As Variant, ByVal ownName As String, ByVal ownPath As String)
    If Not Relinked(opened, ownName, ownPath) Then EnterAgain opened
End Sub

' A workbook stores the path of the add-in that it was saved with, which on another computer leads nowhere.
' True if it has such a link: then Excel wrote its calls, and knows whose they are.
Public Function Relinked(ByVal opened As Variant, ByVal ownName As String, ByVal ownPath As String) As Boolean
    Dim sources As Variant, source As Variant
    On Error Resume Next
    sources = opened.LinkSources(1)
    If Not IsArray(sources) Then Exit Function
    For Each source In sources
        If LCase$(Right$("\" & Replace(source, "/", "\"), Len(ownName) + 1)) = LCase$("\" & ownName) Then
            Relinked = True
            If LCase$(source) <> LCase$(ownPath) Then opened.ChangeLink source, ownPath, 1
        End If
    Next source
End Function

' Excel may not tie a bare name in a file to an add-in until the formula is entered again. Returns how many were.
Public Function EnterAgain(ByVal opened As Variant) As Long
    Dim ours As String, found As Collection, item As Variant, calculating As Variant, wasSaved As Boolean, events As Boolean
    On Error GoTo done
    ' Its own macros may have functions of the same names.
    If opened.HasVBProject Then Exit Function
    If HasOurLambdas(opened) Then Exit Function
    ours = FunctionsNotDefinedIn(opened)
    Set found = Unbound(opened, ours)
    If found.Count = 0 Then Exit Function
    ' Without Python, the stored values are better than errors.
    If Not PythonAnswers() Then Exit Function
    wasSaved = opened.Saved
    events = Application.EnableEvents
    calculating = Application.Calculation
    On Error Resume Next
    Application.EnableEvents = False
    Application.Calculation = -4135
    For Each item In found
        If Entered(item, ours) Then EnterAgain = EnterAgain + 1
    Next item
    Application.Calculation = calculating
    Application.EnableEvents = events
    opened.Saved = wasSaved
done:
End Function

' Such a workbook calculates by itself. The comment of each of our names ends in a stamp.
Private Function HasOurLambdas(ByVal opened As Variant) As Boolean
    Dim defined As Variant
    For Each defined In opened.Names
        If InStr(CommentOf(defined), "[xl_joints ") > 0 Then HasOurLambdas = True
    Next defined
End Function

Private Function CommentOf(ByVal defined As Variant) As String
    On Error Resume Next
    CommentOf = defined.Comment
End Function

' A sheet's own name has the sheet before it.
Private Function FunctionsNotDefinedIn(ByVal opened As Variant) As String
    Dim ours As String, defined As Variant
'{function_names}
    For Each defined In opened.Names
        ours = Replace(ours, " " & UCase$(Mid$(defined.Name, InStrRev(defined.Name, "!") + 1)) & " ", " ")
    Next defined
    FunctionsNotDefinedIn = ours
End Function

' The names and the cells that call one of our functions with no workbook before it.
Private Function Unbound(ByVal opened As Variant, ByVal ours As String) As Collection
    Dim found As New Collection, item As Variant
    For Each item In opened.Names
        If Rebound(item.RefersTo, ours) <> "" Then found.Add item
    Next item
    For Each item In opened.Worksheets
        AddCells item, ours, found
    Next item
    Set Unbound = found
End Function

Private Sub AddCells(ByVal sheet As Variant, ByVal ours As String, ByVal found As Collection)
    Dim block As Variant, formulas As Variant, down As Long, across As Long
    ' SpecialCells fails on a sheet with no formulas.
    On Error GoTo done
    For Each block In sheet.UsedRange.SpecialCells(-4123).Areas
        formulas = block.Formula
        If IsArray(formulas) Then
            For down = 1 To UBound(formulas, 1)
                For across = 1 To UBound(formulas, 2)
                    If Rebound(formulas(down, across), ours) <> "" Then found.Add block.Cells(down, across)
                Next across
            Next down
        ElseIf Rebound(formulas, ours) <> "" Then
            found.Add block
        End If
    Next block
done:
End Sub

' False where Excel refuses, as it does on a protected sheet.
Private Function Entered(ByVal item As Variant, ByVal ours As String) As Boolean
    Dim asText As New Collection, cell As Variant
    On Error GoTo refused
    If TypeName(item) = "Name" Then
        item.RefersTo = Rebound(item.RefersTo, ours)
    ElseIf item.HasArray Then
        If item.Address <> item.CurrentArray.Cells(1, 1).Address Then Exit Function
        MakeGeneral item.CurrentArray, asText
        item.CurrentArray.FormulaArray = Rebound(item.FormulaArray, ours)
    ElseIf KnowsSpills(item) Then
        MakeGeneral item, asText
        item.Formula2 = Rebound(item.Formula2, ours)
    Else
        MakeGeneral item, asText
        item.Formula = Rebound(item.Formula, ours)
    End If
    Entered = True
refused:
    For Each cell In asText
        cell.NumberFormat = "@"
    Next cell
End Function

' A formula that is entered in a cell formatted as Text becomes a text. Adds the cells that were changed to asText.
Private Sub MakeGeneral(ByVal block As Variant, ByVal asText As Collection)
    Dim cell As Variant
    For Each cell In block.Cells
        If cell.NumberFormat = "@" Then
            cell.NumberFormat = "General"
            asText.Add cell
        End If
    Next cell
End Sub

' Formula would put an @ before a call that spills. Excel 2019 and earlier have no Formula2.
Private Function KnowsSpills(ByVal item As Variant) As Boolean
    On Error Resume Next
    KnowsSpills = Len(item.Formula2) > 0
End Function

' The formula as it is to be entered, or "" if it has no bare call of ours.
Public Function Rebound(ByVal formula As String, ByVal ours As String) As String
    Dim pieces As Variant, place As Long, word As Variant, calls As Boolean
    If InStr(formula, "(") = 0 Then Exit Function
    ' Every other piece is a text in quotes.
    pieces = Split(formula, """")
    For place = 0 To UBound(pieces) Step 2
        For Each word In Split(CalledIn(pieces(place)))
            ' Excel marks with _xludf. what it could not tie to anything when it saved the file.
            If InStr(ours, " " & UCase$(Replace(word, "_xludf.", "")) & " ") > 0 Then
                calls = True
                pieces(place) = Replace(pieces(place), word & "(", Replace(word, "_xludf.", "") & "(")
            End If
        Next word
    Next place
    If calls Then Rebound = Join(pieces, """")
End Function

' The words before an opening bracket, with any workbook or prefix.
Private Function CalledIn(ByVal text As String) As String
    Dim bracket As Long, start As Long
    bracket = InStr(text, "(")
    Do While bracket > 0
        start = bracket
        Do While start > 1
            If InStr("=+-*/^&<>(,;:@{ " & vbLf, Mid$(text, start - 1, 1)) > 0 Then Exit Do
            start = start - 1
        Loop
        If start < bracket Then CalledIn = LTrim$(CalledIn & " " & Mid$(text, start, bracket - start))
        bracket = InStr(bracket + 1, text, "(")
    Loop
End Function

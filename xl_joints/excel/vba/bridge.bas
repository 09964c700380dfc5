Option Explicit
Option Private Module

' Carries the arguments of a worksheet function to Python, and its answer back.

Public Function AskPython(ByVal functionName As String, ByVal given As Variant) As Variant
    On Error GoTo failed
    AskPython = WithErrors(XLPy.CallUDF("xl_joints.excel.udfs", functionName, given))
    Exit Function
failed:
    AskPython = CVErr(2015)
End Function

' Value2 keeps all digits of a currency. The formats tell Python which numbers show as a date or a time.
Public Function Packed(Optional ByVal given As Variant) As Variant
    If IsMissing(given) Then
        Packed = Empty
    ElseIf TypeName(given) <> "Range" Then
        Packed = given
    ElseIf given.Areas.Count > 1 Then
        Packed = CVErr(2015)
    Else
        Packed = Array("xl_joints.range", given.Value2, FormatsOf(given), given.Worksheet.Parent.Date1904)
    End If
End Function

Private Function FormatsOf(ByVal given As Variant) As Variant
    Dim formats() As Variant, oneCell As Variant, place As Long
    If Not IsNull(given.NumberFormat) Then
        FormatsOf = given.NumberFormat
        Exit Function
    End If
    ReDim formats(0 To given.Cells.Count - 1)
    For Each oneCell In given.Cells
        formats(place) = oneCell.NumberFormat
        place = place + 1
    Next oneCell
    FormatsOf = formats
End Function

' xlwings gives one value, one row, or a block.
Private Function WithErrors(ByVal answer As Variant) As Variant
    Dim down As Long, across As Long
    If Not IsArray(answer) Then
        answer = OneValue(answer)
    ElseIf IsBlock(answer) Then
        For down = LBound(answer, 1) To UBound(answer, 1)
            For across = LBound(answer, 2) To UBound(answer, 2)
                answer(down, across) = OneValue(answer(down, across))
            Next across
        Next down
    Else
        For across = LBound(answer) To UBound(answer)
            answer(across) = OneValue(answer(across))
        Next across
    End If
    WithErrors = answer
End Function

Private Function IsBlock(ByRef answer As Variant) As Boolean
    On Error Resume Next
    IsBlock = UBound(answer, 2) >= LBound(answer, 2)
End Function

Private Function OneValue(ByVal answer As Variant) As Variant
    OneValue = answer
    If VarType(answer) <> vbString Then Exit Function
    Select Case answer
'{error_cases}
    End Select
End Function

' A workbook stores the path of the add-in that it was saved with, which on another computer leads nowhere.
Public Sub Relink(ByVal opened As Variant, ByVal ownName As String, ByVal ownPath As String)
    Dim sources As Variant, source As Variant
    On Error Resume Next
    sources = opened.LinkSources(1)
    If Not IsArray(sources) Then Exit Sub
    For Each source In sources
        If LCase$(Right$(Replace(source, "/", "\"), Len(ownName) + 1)) = LCase$("\" & ownName) Then
            If LCase$(source) <> LCase$(ownPath) Then opened.ChangeLink source, ownPath, 1
        End If
    Next source
End Sub

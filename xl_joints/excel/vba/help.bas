Option Explicit
Option Private Module

' Gives the function wizard its texts. False if Excel refused.
Public Function DescribeFunctions(ByVal host As Object, ByVal ownName As String) As Boolean
    On Error GoTo refused
'{descriptions}
    DescribeFunctions = True
refused:
End Function

Private Sub Describe(ByVal host As Object, ByVal ownName As String, ByVal macroName As String, _
        ByVal listedUnder As String, ByVal about As String, ByVal hints As Variant)
    host.MacroOptions Macro:="'" & Replace(ownName, "'", "''") & "'!" & macroName, Description:=about, _
        Category:=listedUnder, ArgumentDescriptions:=hints
End Sub

Option Explicit
Option Private Module

' Gives the function wizard its texts. False if Excel refused.
Public Function DescribeFunctions(ByVal host As Object, ByVal ownName As String) As Boolean
    On Error GoTo refused
'{calls}
    host.MacroOptions Macro:=Qualified(ownName, "JOINTS_STATUS"), Category:="Joints", _
        Description:="Starts Python again after a failure. Gives OK, or the reason why every function gives #VALUE!."
    DescribeFunctions = True
refused:
End Function

Private Sub Describe(ByVal host As Object, ByVal ownName As String, ByVal macroName As String, _
        ByVal listedUnder As String, ByVal about As String, ByVal hints As Variant)
    host.MacroOptions Macro:=Qualified(ownName, macroName), Description:=about, _
        Category:=listedUnder, ArgumentDescriptions:=hints
End Sub

Private Function Qualified(ByVal ownName As String, ByVal macroName As String) As String
    Qualified = "'" & Replace(ownName, "'", "''") & "'!" & macroName
End Function

' Each function has a Sub of its own, because VBA cannot compile a procedure of more than 64 KB.
'{descriptions}
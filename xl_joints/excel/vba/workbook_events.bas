Option Explicit

Private Sub Workbook_Open()
    If DescribeFunctions(Application, Me.Name) Then Me.Saved = True
End Sub

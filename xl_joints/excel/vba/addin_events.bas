Option Explicit

Private WithEvents Host As Application
Private helpWasTried As Boolean
Private waiting As String

Private Sub Workbook_Open()
    Dim opened As Workbook
    Set Host = Application
    For Each opened In Application.Workbooks
        Bind opened, Me.Name, Me.FullName
    Next opened
End Sub

' While a workbook leaves Protected View, calls on it may fail. It is then bound once it becomes active.
Private Sub Host_WorkbookOpen(ByVal Wb As Workbook)
    If Application.ProtectedViewWindows.Count > 0 Then
        waiting = waiting & "/" & Wb.Name & "/"
    Else
        Bind Wb, Me.Name, Me.FullName
    End If
End Sub

Private Sub Host_WorkbookActivate(ByVal Wb As Workbook)
    If InStr(waiting, "/" & Wb.Name & "/") > 0 Then
        waiting = Replace(waiting, "/" & Wb.Name & "/", "")
        Bind Wb, Me.Name, Me.FullName
    End If
    ' Excel refuses MacroOptions while no workbook is visible, as is the case when it starts.
    If helpWasTried Then Exit Sub
    helpWasTried = True
    If Not DescribeFunctions(Application, Me.Name) Then DescribeWhileVisible
    Me.Saved = True
End Sub

' Some releases of Excel refuse MacroOptions for a hidden workbook, which an add-in is.
Private Sub DescribeWhileVisible()
    Dim events As Boolean
    events = Application.EnableEvents
    On Error Resume Next
    Application.EnableEvents = False
    Me.IsAddin = False
    DescribeFunctions Application, Me.Name
    Me.IsAddin = True
    Application.EnableEvents = events
End Sub

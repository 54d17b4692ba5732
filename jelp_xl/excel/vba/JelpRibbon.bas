' The ribbon's callbacks.
Option Explicit

Public Sub JelpSolveSheet(control As IRibbonControl)
    If HasWorkbook() Then RunAction "solve"
End Sub

Public Sub JelpNewLane(control As IRibbonControl)
    RunAction "new"
End Sub

Public Sub JelpRepairFormulas(control As IRibbonControl)
#If Mac Then
    MsgBox "JELP's formulas need Excel for Windows or LibreOffice. Solve sheet works here.", vbInformation, "JELP"
#Else
    If HasWorkbook() Then MsgBox JelpRepairBook(ActiveWorkbook), vbInformation, "JELP"
#End If
End Sub

Public Sub JelpHelp(control As IRibbonControl)
    RunAction "help"
End Sub

Private Function HasWorkbook() As Boolean
    HasWorkbook = Not ActiveWorkbook Is Nothing
    If Not HasWorkbook Then MsgBox "Open a workbook first, or choose New lane.", vbInformation, "JELP"
End Function

Private Sub RunAction(ByVal action As String)
    On Error GoTo failed
    JelpRunAction action
    Exit Sub
failed:
    MsgBox "JELP cannot reach Python. Run jelp doctor in a terminal." & vbNewLine & vbNewLine & JelpCause(Err.Description), vbExclamation, "JELP"
End Sub

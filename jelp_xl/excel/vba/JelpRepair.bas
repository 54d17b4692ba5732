' Re-enters JELP's formulas under their plain names, which binds them to this copy of the add-in.
' Excel saves them with the path of the author's add-in, and LibreOffice with a prefix of its own.
Option Explicit
Option Private Module

Public Sub JelpRepairOnOpen(ByVal book As Object)
    Dim sheet As Object, wasSaved As Boolean, repaired As Long, failed As Long
    On Error GoTo done
    wasSaved = book.Saved
    For Each sheet In book.Worksheets
        If Mentions(sheet, "JELP_") Or Mentions(sheet, "FREIGHT_COST(") Or Mentions(sheet, "TC(") Then
            RepairSheet sheet, repaired, failed
        End If
    Next sheet
    If repaired > 0 Then book.Saved = wasSaved
done:
End Sub

Public Function JelpRepairBook(ByVal book As Object) As String
    Dim sheet As Object, repaired As Long, failed As Long
    For Each sheet In book.Worksheets
        RepairSheet sheet, repaired, failed
    Next sheet
    JelpRepairBook = "JELP formulas repaired: " & repaired & "."
    If failed > 0 Then JelpRepairBook = JelpRepairBook & " Not changed: " & failed & " (is the sheet protected?)."
End Function

Private Function Mentions(ByVal sheet As Object, ByVal text As String) As Boolean
    Mentions = Not sheet.UsedRange.Find(What:=text, LookIn:=xlFormulas, LookAt:=xlPart, MatchCase:=False) Is Nothing
End Function

Private Sub RepairSheet(ByVal sheet As Object, repaired As Long, failed As Long)
    Dim formulas As Object, cell As Object, isOurs As Boolean
    On Error Resume Next
    Set formulas = sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
    On Error GoTo 0
    If formulas Is Nothing Then Exit Sub
    For Each cell In formulas.Cells
        isOurs = False
        JelpPlain cell.Formula, isOurs
        If isOurs And cell.HasArray Then isOurs = (cell.Address = cell.CurrentArray.Cells(1, 1).Address)
        If isOurs Then
            If Reentered(cell) Then repaired = repaired + 1 Else failed = failed + 1
        End If
    Next cell
End Sub

Private Function Reentered(ByVal cell As Object) As Boolean
    Dim isOurs As Boolean
    On Error Resume Next
    If cell.HasArray Then
        cell.CurrentArray.FormulaArray = JelpPlain(cell.Formula, isOurs)
    Else
        cell.Formula2 = JelpPlain(cell.Formula2, isOurs)
        ' Excel before dynamic arrays has no Formula2.
        If Err.Number = 438 Then
            Err.Clear
            cell.Formula = JelpPlain(cell.Formula, isOurs)
        End If
    End If
    Reentered = (Err.Number = 0)
End Function

' The formula with JELP's functions unqualified. Text in quotes is left alone.
Public Function JelpPlain(ByVal formula As String, isOurs As Boolean) As String
    Dim i As Long, letter As String, word As String, inText As Boolean, inPath As Boolean
    Dim plain As String
    For i = 1 To Len(formula)
        letter = Mid$(formula, i, 1)
        If inText Then
            plain = plain & letter
            inText = (letter <> """")
        ElseIf inPath Or letter Like "[A-Za-z0-9_.'!]" Then
            word = word & letter
            If letter = "'" Then inPath = Not inPath
        Else
            If letter = "(" Then word = Unqualified(word, isOurs)
            plain = plain & word & letter
            word = ""
            inText = (letter = """")
        End If
    Next i
    JelpPlain = plain & word
End Function

Private Function Unqualified(ByVal word As String, isOurs As Boolean) As String
    Dim cut As Long, bare As String, prefix As String
    cut = InStrRev(Replace(word, "!", "."), ".")
    bare = UCase$(Mid$(word, cut + 1))
    prefix = UCase$(Left$(word, cut))
    Unqualified = word
    If InStr(JelpFunctionNames(), " " & bare & " ") = 0 Then Exit Function
    If prefix = "" Or prefix = "_XLUDF." Or prefix Like "*ORG.JELP.IMPL." Or prefix Like "*JELP*.XLAM*!" Then
        Unqualified = bare
        isOurs = True
    End If
End Function

' Starts Python. The interpreter is fixed when the add-in is built: no workbook, sheet or file beside one can change it.
Option Explicit
Option Private Module

#If Mac Then
#ElseIf Win64 Then
    Private Const DllName As String = "xlwings64-{{xlwings}}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-{{xlwings}}.dll" (ByRef Result As Variant, Optional ByVal Config As String = "", Optional ByVal mode As Long = 1) As Long
    Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr
#Else
    Private Const DllName As String = "xlwings32-{{xlwings}}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-{{xlwings}}.dll" (ByRef Result As Variant, Optional ByVal Config As String = "", Optional ByVal mode As Long = 1) As Long
    Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr
#End If

' xlwings' server. The DLL starts it on the first call and hands back the same one afterwards.
Public Function JelpPython() As Object
#If Mac Then
    Err.Raise 1000, "JELP", "JELP's formulas need Excel for Windows."
#Else
    Dim server As Variant, dllPath As String
    dllPath = JelpDllFolder() & "\" & DllName
    If LoadLibraryW(StrPtr(dllPath)) = 0 Then Err.Raise 1000, "JELP", "Cannot load " & dllPath & "."
    If XLPyDLLActivateAuto(server, JelpServerCommand(), 1) <> 0 Then Err.Raise 1000, "JELP", CStr(server)
    Set JelpPython = server
#End If
End Function

Public Sub JelpRunAction(ByVal action As String)
#If Mac Then
    AppleScriptTask "JELP.applescript", "runAction", action
#Else
    ' Never the active workbook: xlwings would look through it for Python code to run.
    JelpPython.CallUDF "jelp_xl.excel.udfs", "ribbon_action", Array(action), ThisWorkbook
#End If
End Sub

; Puts a folder on the user's PATH and takes it off again.
; NSIS's strings are short, so a long PATH is left alone: writing it back would cut it.

!include LogicLib.nsh
!include WinMessages.nsh
!include WordFunc.nsh

; Sets $2 to 1 if the PATH and ADDITION fit in a string. Then $0 is the PATH between two semicolons, and $1 is
; the same without FOLDER.
!macro ReadUserPath FOLDER ADDITION
    ; Its size in bytes, asked of Windows because ReadRegStr gives "" for both a long PATH and none.
    System::Call 'advapi32::RegGetValueW(p 0x80000001, w "Environment", w "Path", i 0x1000ffff, p 0, p 0, *i 0 r2)'
    StrLen $1 ";;${ADDITION}"
    IntOp $2 $2 / 2
    IntOp $2 $2 + $1
    ${If} $2 < ${NSIS_MAX_STRLEN}
        ReadRegStr $0 HKCU Environment Path
        StrCpy $0 ";$0;"
        ${WordReplace} "$0" ";${FOLDER};" ";" "+" $1
        StrCpy $2 1
    ${EndIf}
!macroend

!macro WriteUserPath VALUE
    ${If} "${VALUE}" == ""
        DeleteRegValue HKCU Environment Path
    ${Else}
        WriteRegExpandStr HKCU Environment Path "${VALUE}"
    ${EndIf}
    SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
!macroend

!macro AddToUserPath FOLDER
    !insertmacro ReadUserPath "${FOLDER}" ";${FOLDER}"
    ${If} $2 <> 1
        MessageBox MB_OK "Your PATH is too long to change safely. For the gti command, add ${FOLDER} to it." /SD IDOK
    ${ElseIf} $0 == ";;"
        !insertmacro WriteUserPath "${FOLDER}"
    ${ElseIf} $0 == $1
        StrCpy $0 $0 "" 1
        !insertmacro WriteUserPath "$0${FOLDER}"
    ${EndIf}
!macroend

!macro RemoveFromUserPath FOLDER
    !insertmacro ReadUserPath "${FOLDER}" ""
    ${If} $2 = 1
    ${AndIf} $0 != $1
        StrCpy $1 $1 -1 1
        !insertmacro WriteUserPath "$1"
    ${EndIf}
!macroend

@echo off
rem Double-click to open the dashboard. The first start sets everything up.
setlocal
if not exist "%~dp0run.py" (
    echo Extract the whole zip file first, and start this from the extracted folder.
    pause
    exit /b 2
)
set "PYTHON="
py -3 -c "" >nul 2>&1 && set "PYTHON=py -3"
if not defined PYTHON python -c "" >nul 2>&1 && set "PYTHON=python"
if not defined PYTHON (
    echo emvrp needs Python. Install it from https://www.python.org/downloads/ and try again.
    pause
    exit /b 2
)
%PYTHON% "%~dp0run.py" %*
set "STATUS=%ERRORLEVEL%"
rem Without the pause, the window would close on the message.
if not "%STATUS%"=="0" if "%~1"=="" pause
exit /b %STATUS%

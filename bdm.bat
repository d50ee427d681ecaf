@echo off
rem Builds the program if it is missing or stale, then runs it.
setlocal DisableDelayedExpansion
for %%F in ("%~dp0.") do set "BDM_ROOT=%%~fF"
set "BDM_CACHE=%BDM_ROOT%\target\launcher-windows"
set "BDM_LIB=%BDM_CACHE%\lib"
set "BDM_JDK="
if defined JAVA_HOME set "BDM_JDK=%JAVA_HOME:"=%\bin\"

if not exist "%BDM_CACHE%\stamp" goto build
"%BDM_JDK%java" -XX:+UseSerialGC -XX:-UsePerfData -cp "%BDM_CACHE%" StaleCheck "%BDM_ROOT%" "%BDM_CACHE%\stamp" <nul
if "%ERRORLEVEL%"=="0" goto run

:build
set "BDM_MAVEN="
for %%F in (mvn.cmd mvn.bat mvn.exe) do if not "%%~$PATH:F"=="" set "BDM_MAVEN=%%~$PATH:F"
if not defined BDM_MAVEN goto no_tools
"%BDM_JDK%javac" -version <nul >nul 2>&1
if not "%ERRORLEVEL%"=="0" goto no_tools
echo bdm: building...>&2
if exist "%BDM_CACHE%\stamp" del "%BDM_CACHE%\stamp"
if exist "%BDM_CACHE%" rmdir /s /q "%BDM_CACHE%" 2>nul
if exist "%BDM_LIB%" goto in_use
if exist "%BDM_ROOT%\cli\target\quick\lib" rmdir /s /q "%BDM_ROOT%\cli\target\quick\lib"
mkdir "%BDM_LIB%"
echo started>"%BDM_CACHE%\started"
pushd "%BDM_ROOT%"
call mvn -B -ntp -q -Dquick -DskipTests package <nul >target\launcher-windows\log 2>&1
if not "%ERRORLEVEL%"=="0" goto failed
"%BDM_JDK%javac" -d target\launcher-windows packaging\StaleCheck.java <nul >>target\launcher-windows\log 2>&1
if not "%ERRORLEVEL%"=="0" goto failed
rem The jars are copied, so that a later `mvn verify` cannot change them under a running program.
rem Wine's cmd.exe runs what follows "||" even after a success, so each status is tested.
for %%F in (cli\target\quick\lib\*.jar cli\target\quick\bdm.jar packaging\jvm.options) do (
  copy /b /y "%%F" target\launcher-windows\lib >>target\launcher-windows\log 2>&1
  if errorlevel 1 goto failed
)
popd
ren "%BDM_CACHE%\started" stamp

:run
set "BDM_CLONE=1"
rem `call` would parse the arguments a second time, unless they are still in a variable; a plain start would end setlocal.
set "BDM_LAUNCHER=%BDM_ROOT%\packaging\bin\bdm.bat"
set BDM_ARGUMENTS=%*
call "%%BDM_LAUNCHER%%" %%BDM_ARGUMENTS%%
exit /b %ERRORLEVEL%

:no_tools
echo bdm: building needs Maven and a JDK, 17 or later>&2
exit /b 2

:in_use
echo bdm: the sources have changed, but the last build is still running; close it first>&2
exit /b 2

:failed
type target\launcher-windows\log >&2
popd
echo bdm: the build failed>&2
exit /b 2

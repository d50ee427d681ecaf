@echo off
rem Runs bdm, on the archive's own Java if it has one, or else on JAVA_HOME's or the PATH's. BDM_JAVA_OPTS adds options.
rem No path is expanded inside parentheses or outside quotes: a folder may be named "Tools & ECUs (2)".
setlocal DisableDelayedExpansion

rem The clone's launcher has found the program already.
if defined BDM_CLONE goto find_java
for %%F in ("%~dp0..") do set "BDM_ROOT=%%~fF"
set "BDM_LIB=%BDM_ROOT%\lib"
set "BDM_CACHE=%LOCALAPPDATA%\bdm\cache"
if not defined LOCALAPPDATA set "BDM_CACHE=%TEMP%\bdm-cache"
if defined XDG_CACHE_HOME set "BDM_CACHE=%XDG_CACHE_HOME%\bdm"

:find_java
set "BDM_JAVA=%BDM_ROOT%\runtime\bin\java.exe"
if exist "%BDM_JAVA%" goto name_classes
if defined JAVA_HOME set "BDM_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if not defined JAVA_HOME for %%F in (java.exe) do set "BDM_JAVA=%%~$PATH:F"
if exist "%BDM_JAVA%" goto name_classes
echo bdm: no Java found; install Java 17 or later, or set JAVA_HOME>&2
exit /b 2

:name_classes
rem Class-data sharing halves the start-up time. An archive fits one Java and one copy of the jars.
for %%F in ("%BDM_JAVA%") do set "BDM_KEY=%%~zF%%~tF"
for %%F in ("%BDM_LIB%\bdm.jar") do set "BDM_KEY=%BDM_LIB%%%~zF%%~tF%BDM_KEY%"
set "BDM_KEY=%BDM_KEY:\=-%"
set "BDM_KEY=%BDM_KEY:/=%"
set "BDM_KEY=%BDM_KEY::=%"
set "BDM_KEY=%BDM_KEY: =%"
set "BDM_CLASSES=%BDM_CACHE%\classes-%BDM_KEY:~-140%.jsa"
if not exist "%BDM_CLASSES%" "%BDM_JAVA%" "@%BDM_LIB%\jvm.options" -cp "%BDM_LIB%\bdm.jar" bdm.internal.cli.ClassArchive "%BDM_LIB%" "%BDM_ROOT%\examples" "%BDM_CLASSES%" <nul
set "BDM_SHARING=-Xshare:auto"
if exist "%BDM_CLASSES%" for %%F in ("%BDM_CLASSES%") do if not "%%~zF"=="0" set "BDM_SHARING=-XX:SharedArchiveFile=%BDM_CLASSES%"

rem A program under `run` is translated, and warms up sooner with Java's quick compiler alone. One that is observed is
rem interpreted, which gains from the optimising compiler. A wrong guess here costs only time.
rem The words lose their own quotes, so that ours keep them whole, and are cut so that two copies fit on a line.
set BDM_WORDS=%BDM_JAVA_OPTS% bdm %* end
set "BDM_WORDS=%BDM_WORDS:"=%"
set "BDM_WORDS=%BDM_WORDS:~0,3000%"
set "BDM_TIERS=4"
if not "%BDM_WORDS: run =%"=="%BDM_WORDS%" set "BDM_TIERS=1"
if not "%BDM_WORDS: --lcov=%"=="%BDM_WORDS%" set "BDM_TIERS=4"
if not "%BDM_WORDS: --profile=%"=="%BDM_WORDS%" set "BDM_TIERS=4"
if not "%BDM_WORDS: --itrace=%"=="%BDM_WORDS%" set "BDM_TIERS=4"
if not "%BDM_WORDS:bdm.sim.translate=%"=="%BDM_WORDS%" set "BDM_TIERS=4"

"%BDM_JAVA%" "@%BDM_LIB%\jvm.options" "%BDM_SHARING%" -XX:TieredStopAtLevel=%BDM_TIERS% %BDM_JAVA_OPTS% "-Xbootclasspath/a:%BDM_LIB%\boot.jar" -cp "%BDM_LIB%\bdm.jar" bdm.internal.cli.Main %*
exit /b %ERRORLEVEL%

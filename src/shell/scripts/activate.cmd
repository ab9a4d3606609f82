@rem Activates a clyde home in cmd. `clyde setup` writes this file again, so do not edit it.
@rem cmd reads a script in the console's code page, so the home is found from here and not spelled out.
@for %%H in ("%~dp0..") do @set "CLYDE_HOME=%%~fH"
@set "CLYDE_INST_DIR=%CLYDE_HOME%\inst"
@if exist "%~dp0variables.cmd" call "%~dp0variables.cmd"
@if not defined PATH set "PATH=%CLYDE_INST_DIR%\bin"
@for /f "delims=;" %%E in ("%PATH:"=%") do @if /i "%%E"=="%CLYDE_INST_DIR%\bin" exit /b 0
@set "PATH=%CLYDE_INST_DIR%\bin;%PATH%"
@exit /b 0

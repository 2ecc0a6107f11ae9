"""The time to an answer on a tiny model."""

from report import Row
from track import example, race

PROJECT = """<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <InvariantGlobalization>true</InvariantGlobalization>
    <NuGetAudit>false</NuGetAudit>
  </PropertyGroup>
</Project>
"""


@race("startup")
def startup(track):
    """check examples/tgc.iis, against a .NET program that prints one line"""
    folder = track.folder("hello")
    (folder / "hello.csproj").write_text(PROJECT)
    (folder / "Program.cs").write_text('System.Console.WriteLine("Hello");\n')
    track.build(["dotnet", "publish", "-c", "Release", "-o", "out"], folder)

    count = track.size(31, 7)
    ours, hello = track.in_turns(count, lambda: track.run_once("excheck", [track.program, "check", example("tgc")]),
                                 lambda: track.run_once("one line", [folder / "out" / "hello"]))
    track.note(f"Start-up is the median of {count} runs of each program, in turns.")
    yield Row("`check examples/tgc.iis`: time over a .NET program that prints one line", [ours], [hello], ours.seconds / hello.seconds, at_most=4)

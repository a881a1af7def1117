using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Source;

[BuildsPrograms]
public sealed class ProjectTests : IDisposable
{
    private const string Library =
        """<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>""";

    private const string Application = """
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup><TargetFramework>net10.0</TargetFramework><OutputType>Exe</OutputType><UseAppHost>false</UseAppHost></PropertyGroup>
          <ItemGroup><ProjectReference Include="../Logic/Logic.csproj" /></ItemGroup>
        </Project>
        """;

    private readonly ScratchFolder scratch = new();

    [Fact]
    public void A_project_and_those_it_refers_to_are_built_elsewhere_and_counted()
    {
        scratch.Write("my code/Logic/Logic.csproj", Library);
        scratch.Write(
            "my code/Logic/Logic.cs",
            "public static class Logic { public static int Twice(int n) => 2 * n; }"
        );
        scratch.Write("my code/App/App.csproj", Application);
        scratch.Write("my code/App/Program.cs", "System.Console.Write(Logic.Twice(Logic.Twice(3)));");
        scratch.Write("my code/App/bin/Release/net10.0/App.dll", "an earlier build");

        // What an earlier build generated must not be compiled a second time.
        scratch.Write(
            "my code/App/obj/Debug/net10.0/App.AssemblyInfo.cs",
            """[assembly: System.Reflection.AssemblyTitle("App")]"""
        );
        var before = FolderContent.Of(scratch["my code"]);

        var result = Command.Run("instrument", scratch["my code/App"], "--out", scratch["counted"], "--json").Json;
        var (outcome, profile) = TestProgram.Record(scratch["counted/App.dll"]);

        Assert.Equal(
            ["App", "Logic"],
            result
                .GetProperty("assemblies")
                .EnumerateArray()
                .Select(assembly => assembly.GetProperty("name").GetString())
        );
        Assert.Equal(("12", 2), (outcome.Output, profile.Calls("::Twice(")));
        Assert.Equal(before, FolderContent.Of(scratch["my code"]));
    }

    [Fact]
    public void A_project_that_does_not_build_is_refused_with_the_error_of_the_compiler()
    {
        var project = scratch.Write("Logic/Logic.csproj", Library);
        scratch.Write("Logic/Logic.cs", "class Logic { int Value => missing; }");

        Command
            .Run("instrument", project, "--out", scratch["counted"])
            .Refused("does not build", "Logic.cs(1,28)", "CS0103");

        Assert.Equal([scratch["Logic"]], Directory.GetFileSystemEntries(scratch.Root));
    }

    public void Dispose() => scratch.Dispose();
}

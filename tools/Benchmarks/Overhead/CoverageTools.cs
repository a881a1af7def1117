using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>ProfileScaler and its peers, each of which can make an instrumented copy of a program.</summary>
internal sealed class CoverageTools
{
    private const string CoverletProject = """
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
          <ItemGroup><PackageReference Include="coverlet.msbuild" Version="10.1.1" /></ItemGroup>
          <Target Name="Instrument">
            <Coverlet.MSbuild.Tasks.InstrumentationTask Path="$(Program)" Include="$(Filter)" IncludeTestAssembly="true"
              ExcludeAssembliesWithoutSources="None" DisableManagedInstrumentationRestore="true" />
          </Target>
        </Project>
        """;

    private readonly ScratchFolder scratch;
    private readonly ProfileScalerCli cli;
    private readonly bool withPeers;
    private int copies;

    public CoverageTools(ScratchFolder scratch, bool withPeers)
    {
        (this.scratch, this.withPeers) = (scratch, withPeers);
        cli = ProfileScalerCli.Publish(scratch["profilescaler"]);
        if (withPeers)
        {
            Console.Error.WriteLine("Installing coverlet and dotnet-coverage");
            File.WriteAllText(Path.Combine(Folder("coverlet"), "coverlet.csproj"), CoverletProject);
            ChildProcess.Run("dotnet", "restore", scratch["coverlet"]);
            ChildProcess.Run(
                "dotnet",
                "tool",
                "install",
                "dotnet-coverage",
                "--version",
                "18.12.0",
                "--tool-path",
                scratch["dotnet-coverage"]
            );
        }
    }

    // Both peers write to the temporary folder, and dotnet-coverage deletes a folder there.
    private (string, string)[] PeerEnvironment =>
        [("TMPDIR", Folder("tmp")), ("TMP", Folder("tmp")), ("DOTNET_COVERAGE_TELEMETRY_OPTOUT", "1")];

    /// <summary>The plain program first, and then a copy for each tool in which the given assemblies count.</summary>
    public Variant[] Variants(string program, params string[] assemblies)
    {
        Console.Error.WriteLine($"Instrumenting {string.Join(", ", assemblies)}");
        return
        [
            new Variant("Plain", ["dotnet", program], []),
            Ours(program, assemblies),
            .. withPeers
                ? [Coverlet(program, assemblies), DotnetCoverage(program, assemblies)]
                : Array.Empty<Variant>(),
        ];
    }

    private Variant Ours(string program, string[] assemblies)
    {
        string folder = scratch[$"copy{++copies}"];
        Measurement cost = cli.Measure([
            "instrument",
            Path.GetDirectoryName(program)!,
            "--out",
            folder,
            .. assemblies.SelectMany(name => new[] { "--include", name }),
        ]);
        var idle = new Variant("ProfileScaler", ["dotnet", Path.Combine(folder, Path.GetFileName(program))], []);
        return idle with
        {
            Environment = [("PROFILESCALER_DIR", scratch["counters"])],
            Instrumenting = cost,
            Idle = idle,
        };
    }

    private Variant Coverlet(string program, string[] assemblies)
    {
        string copy = Copy(program);
        var task = new Variant(
            "",
            ["dotnet", "msbuild", scratch["coverlet"], "-nodeReuse:false", "-target:Instrument"],
            PeerEnvironment
        );
        Measurement cost = task.Run(
            $"-property:Program={copy}",
            $"-property:Filter=\"{string.Join(',', assemblies.Select(name => $"[{name}]*"))}\""
        );
        return Checked(new Variant("coverlet", ["dotnet", copy], PeerEnvironment, cost), program, copy, assemblies);
    }

    private Variant DotnetCoverage(string program, string[] assemblies)
    {
        var (copy, tool, session) = (
            Copy(program),
            Path.Combine(scratch["dotnet-coverage"], "dotnet-coverage"),
            $"session{copies}"
        );
        List<Measurement> costs =
        [
            .. assemblies.Select(name =>
                new Variant("", [tool, "instrument"], PeerEnvironment).Run(Beside(copy, name), "-id", session)
            ),
        ];
        var cost = new Measurement("", costs.Sum(run => run.Seconds), costs.Max(run => run.PeakMegabytes));
        string[] command =
        [
            tool,
            "collect",
            "--nologo",
            "-id",
            session,
            "--output",
            scratch["ignored.coverage"],
            "--",
            "dotnet",
            copy,
        ];
        var idle = new Variant("dotnet-coverage", ["dotnet", copy], PeerEnvironment);
        var collected = idle with { Command = command, Instrumenting = cost, Idle = idle };
        return Checked(collected, program, copy, assemblies);
    }

    // A peer that quietly instruments nothing would look free.
    private static Variant Checked(Variant variant, string program, string copy, string[] assemblies) =>
        Array.Find(assemblies, name =>
            File.ReadAllBytes(Beside(copy, name)).AsSpan().SequenceEqual(File.ReadAllBytes(Beside(program, name)))
        )
            is { } untouched
            ? throw new ToolFailedException($"{variant.Name} did not instrument {untouched}.")
            : variant;

    private static string Beside(string program, string assembly) =>
        Path.Combine(Path.GetDirectoryName(program)!, $"{assembly}.dll");

    private string Copy(string program)
    {
        string folder = Folder($"copy{++copies}");
        Array.ForEach(Directory.GetFiles(Path.GetDirectoryName(program)!), file =>
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)))
        );
        return Path.Combine(folder, Path.GetFileName(program));
    }

    private string Folder(string name) => Directory.CreateDirectory(scratch[name]).FullName;
}

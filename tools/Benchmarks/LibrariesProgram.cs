using System.Text.Json;
using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>A plain or instrumented copy of testdata/Libraries, the program that puts ten public libraries to work.</summary>
internal sealed record LibrariesProgram(string AssemblyPath)
{
    public static LibrariesProgram Build() => new(Repository.Build("testdata/Libraries"));

    public string Run(params string[] arguments) => ChildProcess.Run("dotnet", [AssemblyPath, .. arguments]);

    public string Record(ProfileScalerCli cli, string profile, params string[] arguments) =>
        cli.Run(["run", "--out", profile, "--", "dotnet", AssemblyPath, .. arguments]);

    /// <summary>Returns a copy in which every one of the assemblies is instrumented, or fails.</summary>
    public LibrariesProgram Instrument(ProfileScalerCli cli, IReadOnlyCollection<string> assemblies, string folder)
    {
        Console.Error.WriteLine($"Instrumenting {string.Join(", ", assemblies)}");
        Instrumented result = cli.Json<Instrumented>([
            "instrument",
            Path.GetDirectoryName(AssemblyPath)!,
            "--out",
            folder,
            .. assemblies.SelectMany(name => new[] { "--include", name }),
        ]);
        foreach (JsonElement skipped in result.Skipped)
        {
            Console.Error.WriteLine($"Skipped: {JsonSerializer.Serialize(skipped)}");
        }

        string[] missing = [.. assemblies.Except(result.Assemblies.Select(assembly => assembly.Name))];
        return missing.Length == 0
            ? new LibrariesProgram(Path.Combine(folder, Path.GetFileName(AssemblyPath)))
            : throw new ToolFailedException($"Not instrumented: {string.Join(", ", missing)}.");
    }

    private sealed record Instrumented(InstrumentedAssembly[] Assemblies, JsonElement[] Skipped);

    private sealed record InstrumentedAssembly(string Name);
}

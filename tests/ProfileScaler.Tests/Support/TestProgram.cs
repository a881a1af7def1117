using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.CodeAnalysis.Text;
using ProfileScaler.Instrumentation;
using ProfileScaler.Profiles;

namespace ProfileScaler.Tests.Support;

/// <summary>A C# program compiled in the test process, which is far quicker than building a project.</summary>
internal sealed record TestProgram(string Name, params string[] SourcePaths)
{
    private const string Usings =
        "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; "
        + "global using System.Threading; global using System.Threading.Tasks;";

    private const string RuntimeConfig =
        """{ "runtimeOptions": { "framework": { "name": "Microsoft.NETCore.App", "version": "10.0.0" } } }""";

    private static readonly Lazy<MetadataReference[]> Framework = new(() =>
    {
        var packs = Path.Combine(
            RuntimeEnvironment.GetRuntimeDirectory(),
            "..",
            "..",
            "..",
            "packs",
            "Microsoft.NETCore.App.Ref"
        );
        var folder = Path.Combine(Directory.GetDirectories(packs, "10.*")[0], "ref", "net10.0");
        return [.. Directory.GetFiles(folder, "*.dll").Select(path => MetadataReference.CreateFromFile(path))];
    });

    public OptimizationLevel Build { get; init; } = OptimizationLevel.Release;

    /// <summary>Null for no PDB.</summary>
    public DebugInformationFormat? Symbols { get; init; } = DebugInformationFormat.PortablePdb;

    public bool IsLibrary { get; init; }

    public string[] References { get; init; } = [];

    public Func<CSharpCompilationOptions, CSharpCompilationOptions> Options { get; init; } = options => options;

    /// <summary>One of the programs in testdata/Programs.</summary>
    public static TestProgram Named(string name) =>
        new(Path.GetFileName(name), Repository.TestData($"Programs/{name}.cs"));

    public static TestProgram FromText(ScratchFolder scratch, string source, string name = "App") =>
        new(name, scratch.Write($"source/{name}.cs", source));

    /// <summary>Runs an instrumented program and collects its counters, which go in a new folder beside it.</summary>
    public static (Outcome Outcome, Profile Profile) Record(string assembly, params string[] arguments) =>
        RecordWith(perDemand: "0", assembly, arguments);

    /// <summary>The same, with a setting that says which demands to follow.</summary>
    public static (Outcome Outcome, Profile Profile) RecordWith(
        string perDemand,
        string assembly,
        params string[] arguments
    )
    {
        var counters = Path.Combine(Path.GetDirectoryName(assembly)!, "..", $"counters-{Guid.NewGuid():N}");
        var outcome = Outcome.Of(
            new ProcessStartInfo("dotnet", [assembly, .. arguments])
            {
                Environment = { [CounterFolder.Variable] = counters, [CounterFolder.PerDemandVariable] = perDemand },
            }
        );
        Assert.True(Directory.Exists(counters), $"Nothing was counted.\n{outcome.Error}");
        return (outcome, CounterFolder.Collect(counters));
    }

    /// <summary>Returns the path of the DLL.</summary>
    public string CompileTo(string folder)
    {
        BuildsProgramsAttribute.RequireOnCurrentTest();
        var parsing = new CSharpParseOptions(preprocessorSymbols: Build == OptimizationLevel.Debug ? ["DEBUG"] : []);
        var trees = SourcePaths
            .Select(path => CSharpSyntaxTree.ParseText(ReadSource(path), parsing, path))
            .Append(CSharpSyntaxTree.ParseText(Usings, parsing, "GlobalUsings.g.cs", Encoding.UTF8));
        var kind = IsLibrary ? OutputKind.DynamicallyLinkedLibrary : OutputKind.ConsoleApplication;
        var compilation = CSharpCompilation.Create(
            Name,
            trees,
            [.. Framework.Value, .. References.Select(path => MetadataReference.CreateFromFile(path))],
            Options(
                new CSharpCompilationOptions(kind, optimizationLevel: Build, allowUnsafe: true, deterministic: true)
            )
        );

        var assembly = Path.Combine(Directory.CreateDirectory(folder).FullName, $"{Name}.dll");
        using var image = File.Create(assembly);
        using var symbols =
            Symbols == DebugInformationFormat.PortablePdb ? File.Create(Path.ChangeExtension(assembly, ".pdb")) : null;
        var result = compilation.Emit(
            image,
            symbols,
            options: new EmitOptions(debugInformationFormat: Symbols ?? DebugInformationFormat.PortablePdb)
        );
        Assert.True(
            result.Success,
            string.Join('\n', result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error))
        );
        if (!IsLibrary)
        {
            File.WriteAllText(Path.ChangeExtension(assembly, ".runtimeconfig.json"), RuntimeConfig);
        }

        return assembly;
    }

    /// <summary>Compiles into <c>folder/plain</c> and instruments into <c>folder/counted</c>. Returns the path of the instrumented DLL.</summary>
    public string InstrumentIn(string folder, params string[] demandMethods)
    {
        var options = new InstrumentationOptions(
            CompileTo(Path.Combine(folder, "plain")),
            Path.Combine(folder, "counted")
        )
        {
            Demands = demandMethods,
        };
        return Instrumenter.Instrument(options, TestContext.Current.CancellationToken).Assemblies.Single().Path;
    }

    private static SourceText ReadSource(string path)
    {
        using var stream = File.OpenRead(path);
        return SourceText.From(stream, checksumAlgorithm: SourceHashAlgorithm.Sha256);
    }
}

using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using ProfileScaler.Tools;

namespace Validation;

/// <summary>Compiles copies of a sample's logic in memory, each with one fault or none.</summary>
internal sealed class Variants<TDemand, TAnswer>(
    Sample<TDemand, TAnswer> sample,
    IReadOnlyDictionary<string, string> sources
)
{
    private const string ImplicitUsings = "global using System; global using System.Collections.Generic;";

    private readonly MetadataReference[] references =
    [
        .. new[] { typeof(object).Assembly, Assembly.Load("System.Runtime"), typeof(TAnswer).Assembly }.Select(
            assembly => MetadataReference.CreateFromFile(assembly.Location)
        ),
    ];

    public Func<TDemand, TAnswer> Compile(SeededFault? seeded)
    {
        IEnumerable<SyntaxTree> trees = sources
            .Keys.Except(sample.ContractFiles)
            .Select(file => file == seeded?.Fault.File ? seeded.Source : sources[file])
            .Append(ImplicitUsings)
            .Select(source => CSharpSyntaxTree.ParseText(source));
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release
        );
        using var image = new MemoryStream();
        EmitResult result = CSharpCompilation.Create("Variant", trees, references, options).Emit(image);
        if (!result.Success)
        {
            Diagnostic error = result.Diagnostics.First(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
            throw new ToolFailedException($"{seeded?.Place ?? sample.Name} does not compile: {error}");
        }

        return Assembly
            .Load(image.ToArray())
            .GetType(sample.DemandType)!
            .GetMethod(sample.Evaluate.Method.Name)!
            .CreateDelegate<Func<TDemand, TAnswer>>();
    }
}

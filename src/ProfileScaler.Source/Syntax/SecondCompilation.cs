using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace ProfileScaler.Source.Syntax;

/// <summary>Compiles an assembly's sources again, as far as they and its references are at hand.</summary>
internal static class SecondCompilation
{
    /// <summary>The SDK's usual global usings, which stand in for the generated file that declares them.</summary>
    private const string ImplicitUsings =
        "global using System; global using System.Collections.Generic; global using System.IO; "
        + "global using System.Linq; global using System.Net.Http; global using System.Threading; "
        + "global using System.Threading.Tasks;";

    /// <param name="trees">The syntax of the build's files.</param>
    /// <param name="parsing">The options with which they were parsed.</param>
    /// <param name="references">The files of the assemblies that they refer to.</param>
    public static CSharpCompilation Of(
        IEnumerable<SyntaxTree> trees,
        CSharpParseOptions parsing,
        IEnumerable<string> references
    ) =>
        CSharpCompilation.Create(
            "Sources",
            trees.Append(CSharpSyntaxTree.ParseText(ImplicitUsings, parsing)),
            ReferenceLoader.Load(references),
            new CSharpCompilationOptions(OutputKind.ConsoleApplication, allowUnsafe: true)
        );
}

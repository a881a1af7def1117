using Microsoft.CodeAnalysis;

namespace ProfileScaler.Source.Loops;

/// <summary>Tells the types and members of .NET from a user's that have the same names.</summary>
internal static class Framework
{
    /// <summary>The full name without type arguments, or null if .NET does not declare it.</summary>
    public static string? NameOf(ISymbol? symbol) =>
        symbol switch
        {
            not { DeclaringSyntaxReferences: [], ContainingAssembly.Identity.HasPublicKey: true } => null,
            _ when symbol.ContainingAssembly.Name.Split('.')[0] is not ("System" or "mscorlib" or "netstandard") =>
                null,
            { ContainingType: { } type } => $"{NameOf(type)}.{symbol.Name}",
            _ => $"{symbol.ContainingNamespace.ToDisplayString()}.{symbol.Name}",
        };
}

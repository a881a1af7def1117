using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;

namespace ProfileScaler.Source.Loops;

/// <summary>
/// Names the types and members of .NET itself. A proof may rely on what <c>System.Math.Min</c> does, but not on a
/// user's method that has the same name.
/// </summary>
internal static class Framework
{
    /// <summary>Whether a symbol comes from a strong-named assembly that is named as those of .NET are.</summary>
    public static bool Declares([NotNullWhen(true)] ISymbol? symbol)
    {
        if (symbol is null || !symbol.DeclaringSyntaxReferences.IsEmpty)
        {
            return false;
        }

        var assembly = symbol.ContainingAssembly;
        if (assembly is null || !assembly.Identity.HasPublicKey)
        {
            return false;
        }

        var firstWord = assembly.Name.Split('.')[0];
        return firstWord is "System" or "mscorlib" or "netstandard";
    }

    /// <summary>
    /// The full name without type arguments, such as <c>System.Span</c>, or null if .NET does not declare the symbol.
    /// </summary>
    public static string? NameOf(ISymbol? symbol)
    {
        if (!Declares(symbol))
        {
            return null;
        }

        if (symbol.ContainingType is not null)
        {
            return $"{NameOf(symbol.ContainingType)}.{symbol.Name}";
        }

        return $"{symbol.ContainingNamespace.ToDisplayString()}.{symbol.Name}";
    }
}

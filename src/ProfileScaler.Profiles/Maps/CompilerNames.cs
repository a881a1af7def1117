using System.Text.RegularExpressions;

namespace ProfileScaler.Profiles.Maps;

/// <summary>The names that the C# compiler gives to types, and to code that it moves out of a method.</summary>
internal static partial class CompilerNames
{
    /// <summary>
    /// Matches the name of a compiled local function, such as <c>&lt;Pay&gt;g__Round|3_0</c>. Its one group is the name
    /// that the function has in the source, here <c>Round</c>.
    /// </summary>
    [GeneratedRegex(@">g__([^|]+)\|")]
    public static partial Regex LocalFunction();

    /// <summary>A type's name as the source has it, so that <c>Outer`1/Inner</c> gives <c>Outer.Inner</c>.</summary>
    public static string TypeInSource(string metadataName)
    {
        var undecorated = Decoration().Replace(metadataName, "");

        // Cecil writes '/' before a nested type, and reflection writes '+'.
        return undecorated.Replace('/', '.').Replace('+', '.');
    }

    /// <summary>Matches the number of a type's generic parameters, or the prefix of a <c>file</c> type.</summary>
    [GeneratedRegex(@"`\d+|<\w*>F[0-9A-F]+__")]
    public static partial Regex Decoration();
}

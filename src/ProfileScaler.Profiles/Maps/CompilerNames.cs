using System.Text.RegularExpressions;

namespace ProfileScaler.Profiles.Maps;

/// <summary>The names that the C# compiler gives to code it moves out of a method.</summary>
internal static partial class CompilerNames
{
    /// <summary>
    /// Matches the name of a compiled local function, such as <c>&lt;Pay&gt;g__Round|3_0</c>. Its one group is the name
    /// that the function has in the source, here <c>Round</c>.
    /// </summary>
    [GeneratedRegex(@">g__([^|]+)\|")]
    public static partial Regex LocalFunction();
}

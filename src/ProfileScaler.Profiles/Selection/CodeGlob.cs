using System.Text.RegularExpressions;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Selection;

/// <summary>
/// One value of <c>--include</c> or <c>--exclude</c>: <c>assembly</c> or <c>[assembly]type</c>, in which <c>*</c> is
/// any text and <c>?</c> is any one character.
/// </summary>
internal sealed class CodeGlob
{
    private const string LibraryExtension = ".dll";

    private readonly string description;
    private readonly Regex assemblies;

    /// <summary>Null if the glob means every type.</summary>
    private readonly Regex? types;

    public CodeGlob(string option, string text)
    {
        description = $"{option} '{text}'";
        var parts = text.StartsWith('[') ? text[1..].Split(']', 2) : [text];
        assemblies = Compile(WithoutExtension(parts[0]), RegexOptions.IgnoreCase);

        var typePart = parts.Length > 1 ? parts[1] : "";
        if (typePart is not ("*" or ""))
        {
            types = Compile(CompilerNames.TypeInSource(typePart), RegexOptions.None);
        }
    }

    /// <summary>Whether the glob names this assembly, or some types in it.</summary>
    public bool Concerns(string assembly) => assemblies.IsMatch(assembly);

    /// <summary>Whether the glob names this assembly with all its types.</summary>
    public bool CoversWhole(string assembly) => types is null && Concerns(assembly);

    /// <summary>Whether the glob names this code, or a type in which it is nested.</summary>
    public bool Covers(CodeName code)
    {
        if (types is not null)
        {
            return MayHold(code) && code.Types.Any(types.IsMatch);
        }

        return code.Assembly is null ? code.OtherNames.Any(MatchesNameOrEnding) : Concerns(code.Assembly);
    }

    /// <summary>Whether the glob names types, and this code may be in one of them but does not say.</summary>
    public bool CannotTell(CodeName code) => types is not null && code.Types.Count == 0 && MayHold(code);

    /// <summary>The option and its value, as the user wrote them.</summary>
    public override string ToString() => description;

    private bool MayHold(CodeName code) => code.Assembly is null || Concerns(code.Assembly);

    private bool MatchesNameOrEnding(string name) =>
        assemblies.IsMatch(name.Replace('\\', '/')) || assemblies.IsMatch(Paths.FileName(name));

    private static string WithoutExtension(string name) =>
        name.EndsWith(LibraryExtension, StringComparison.OrdinalIgnoreCase) ? name[..^LibraryExtension.Length] : name;

    private static Regex Compile(string glob, RegexOptions options)
    {
        var pattern = Regex
            .Escape(glob)
            .Replace(@"\*", ".*", StringComparison.Ordinal)
            .Replace(@"\?", ".", StringComparison.Ordinal);
        return new Regex($"^{pattern}$", options | RegexOptions.CultureInvariant);
    }
}

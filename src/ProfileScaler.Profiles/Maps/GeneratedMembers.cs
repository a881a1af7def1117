using System.Text.RegularExpressions;

namespace ProfileScaler.Profiles.Maps;

/// <summary>
/// Finds the methods that a tool wrote, and the member that each one serves, so that a listing can show one row for a
/// member that the user knows. No figure depends on this: generated code can hold faults like any other.
/// </summary>
/// <remarks>
/// A method is generated if its file is named or placed as generators do, or if it has the attribute
/// <c>GeneratedCode</c>, which only newer maps record. It serves itself, unless only one generated member leads to it.
/// </remarks>
internal sealed partial class GeneratedMembers
{
    /// <summary>A longer chain of helpers is cut into several members, so that the stack cannot overflow.</summary>
    private const int DeepestChain = 100;

    private readonly HashSet<MethodMap> generated = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<string> generatedNames;
    private readonly ILookup<string, MethodMap> callersByName;
    private readonly Dictionary<string, string> membersByName = [];

    public GeneratedMembers(AssemblyMap map)
    {
        generated.UnionWith(GeneratedMethods(map));
        generatedNames = [.. generated.Select(method => method.Name)];

        var namesBySignature = generated.ToLookup(method => method.Signature, method => method.Name);
        var possibleCallers = generated.Count == 0 ? [] : map.Methods;
        var calls =
            from caller in possibleCallers
            from call in caller.Segments.SelectMany(segment => segment.Calls)
            from callee in namesBySignature[call.Target]
            where callee != caller.Name
            select (Callee: callee, Caller: caller);
        callersByName = calls.ToLookup(call => call.Callee, call => call.Caller);
    }

    /// <summary>The full name of the member that a method of the map serves, or null if a person wrote it.</summary>
    public string? Of(MethodMap method) => generated.Contains(method) ? MemberOf(method.Name, depth: 0) : null;

    private static IEnumerable<MethodMap> GeneratedMethods(AssemblyMap map)
    {
        bool[] isGeneratedFile = [.. map.Documents.Select(document => GeneratedPath().IsMatch(document.Path))];
        var inGeneratedFiles = map.Methods.Where(method => DocumentOf(method) is int file && isGeneratedFile[file]);
        var byFile = inGeneratedFiles.ToList();

        // The attribute on one part of a partial type also covers the part that a person wrote, in another file.
        var typesKnownByFile = byFile.Select(TypeOf).ToHashSet();
        var marked = map.Methods.Where(method => method.IsGenerated);
        return byFile.Concat(
            marked.Where(method => DocumentOf(method) is null || !typesKnownByFile.Contains(TypeOf(method)))
        );
    }

    private static int? DocumentOf(MethodMap method) =>
        method.Segments.Select(segment => segment.Position?.Document).FirstOrDefault(document => document is not null);

    private static string TypeOf(MethodMap method) =>
        method.Name[..Math.Max(0, method.Name.LastIndexOf('.'))].TrimEnd('.');

    private string MemberOf(string name, int depth)
    {
        if (membersByName.TryGetValue(name, out var known))
        {
            return known;
        }

        // A method that is met again through its own callers stands for itself there.
        membersByName[name] = name;
        var member = RegexMemberOf(name) ?? OnlyMemberThatCalls(name, depth) ?? name;
        membersByName[name] = member;
        return member;
    }

    private string? OnlyMemberThatCalls(string name, int depth)
    {
        var callers = callersByName[name].ToList();
        if (depth >= DeepestChain || !callers.TrueForAll(generated.Contains))
        {
            return null;
        }

        var members = callers.Select(caller => MemberOf(caller.Name, depth + 1)).Distinct().ToList();
        return members.Count == 1 ? members[0] : null;
    }

    /// <summary>
    /// The matcher of <c>[GeneratedRegex] Regex Mail()</c> is a type <c>Mail_0</c> that only .NET calls, so its name is
    /// all that ties it to its member. Where several members have that name, the type stands for the member.
    /// </summary>
    private string? RegexMemberOf(string name)
    {
        var matcher = RegexMatcher().Match(name);
        if (!matcher.Success)
        {
            return null;
        }

        var member = matcher.Groups["member"].Value;
        string[] endings = [$".{member}", $".get_{member}"];
        var declared = generatedNames
            .Where(other => endings.Any(ending => other.EndsWith(ending, StringComparison.Ordinal)))
            .Where(other => !RegexMatcher().IsMatch(other))
            .ToList();
        return declared.Count == 1 ? declared[0] : matcher.Groups["type"].Value;
    }

    [GeneratedRegex(@"^(?<type>System\.Text\.RegularExpressions\.Generated\.(?<member>\w+)_\d+)\.")]
    private static partial Regex RegexMatcher();

    // These are the endings that compilers take as generated, and the folder in which a build places generated source.
    [GeneratedRegex(
        @"\.(g|g\.i|generated|designer)\.(cs|vb|fs)$|(^|[\\/])obj[\\/]([^\\/]+[\\/])?(Debug|Release)[\\/_]",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex GeneratedPath();
}

using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Scaling.Components;

/// <summary>Finds the method, type or assembly that a component names, and how often it was called.</summary>
internal sealed class ComponentCode(Profile profile, string path)
{
    private readonly List<CalledMethod> methods =
    [
        .. profile
            .Assemblies.Where(assembly => !assembly.Map.Imported)
            .SelectMany(assembly =>
                assembly
                    .Methods()
                    .Where(entry => entry.Counts.Count > 0)
                    .Select(entry => new CalledMethod(assembly.Map.Name, entry.Method, entry.Counts[0]))
            ),
    ];

    public ComponentCalls? Find(string name)
    {
        if (
            profile.Assemblies.CountBy(assembly => assembly.Map.Name).FirstOrDefault(builds => builds.Value > 1).Key is
            { } rebuilt
        )
        {
            throw new BadInputException(
                $"{path} holds several builds of {rebuilt}, and tests of one say nothing of another. Record one build."
            );
        }

        var meanings = Meanings(name, (full, given) => full == given) is [_, ..] exact
            ? exact
            : Meanings(name, IsEnding);
        return meanings switch
        {
            [] => null,
            [var only] => Calls([.. only]),
            _ => throw new BadInputException(
                $"In {path}, {Messages.Quote(name)} may mean {Wording.List(meanings.Select(meaning => meaning.Key), "or")}. Name the component in full."
            ),
        };
    }

    private static bool IsEnding(string full, string given) =>
        full.EndsWith(given, StringComparison.Ordinal)
        && full.Length > given.Length
        && full[^(given.Length + 1)] is '.' or '+' or '/';

    /// <summary>The calls of its demand methods, or else of its busiest way in. Methods that it calls itself would count one test many times.</summary>
    private ComponentCalls Calls(List<CalledMethod> code)
    {
        var calledInside = code.SelectMany(method => method.Map.Segments)
            .SelectMany(segment => segment.Calls)
            .Select(call => call.Target)
            .ToHashSet();
        calledInside.UnionWith([
            .. profile
                .Assemblies.SelectMany(assembly => assembly.Map.Overrides)
                .Where(link => calledInside.Contains(link.Slot))
                .Select(link => link.Method),
        ]);
        var entries = code.FindAll(method =>
            method.Map.Kind == MethodKind.Ordinary && !calledInside.Contains(method.Map.Signature)
        );
        if (code.Exists(method => method.Map.IsDemand))
        {
            var demands = entries.FindAll(method => method.Map.IsDemand);
            return new ComponentCalls(
                code,
                demands.Sum(method => method.Calls),
                demands.Count > 0 ? Wording.List(demands.Select(method => method.Name)) : ComponentCalls.NoEntry
            );
        }

        var busiest = entries.MaxBy(method => method.Calls);
        return new ComponentCalls(code, busiest?.Calls ?? 0, busiest?.Name ?? ComponentCalls.NoEntry);
    }

    private List<IGrouping<string, CalledMethod>> Meanings(string name, Func<string, string, bool> matches) =>
        [
            .. methods
                .Where(method => matches(method.Name, name))
                .GroupBy(method => $"the method {method.Name} of {method.Assembly}"),
            .. methods
                .Where(method => matches(method.Type, name))
                .GroupBy(method => $"the type {method.Type} of {method.Assembly}"),
            .. methods
                .Where(method => matches(method.Assembly, name))
                .GroupBy(method => $"the assembly {method.Assembly}"),
        ];
}

/// <summary>A component's code, its tests, and the methods whose calls they are.</summary>
internal sealed record ComponentCalls(List<CalledMethod> Methods, long Count, string Counted)
{
    public const string NoEntry = "no method, since it calls each of them itself";
}

internal sealed record CalledMethod(string Assembly, MethodMap Map, long Calls)
{
    public string Name => Map.Name;

    /// <summary>A constructor's own name starts with a dot.</summary>
    public string Type { get; } = Map.Name[..Math.Max(0, Map.Name.LastIndexOf('.'))].TrimEnd('.');
}

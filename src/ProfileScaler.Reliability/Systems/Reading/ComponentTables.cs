using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>Reads a figure for each component of a structure, by component index.</summary>
internal static class ComponentTables
{
    private const string Component = "component";

    /// <summary>From the columns <c>component,tests</c>. Identical components add their tests.</summary>
    public static long[] Tests(string path, NamedStructure system, SystemModelOptions options)
    {
        var tests = Read(path, "tests", row => row.Count("tests"), system.Names, options);
        if (Unlisted(system.Names, tests.ContainsKey) is { } unlisted)
        {
            options.Warn($"{path} has no row for {unlisted}: taken as 0 tests.");
        }

        return tests.Values.Aggregate(Int128.Zero, (sum, count) => sum + count) > long.MaxValue
            ? throw new BadInputException($"The tests in {path} add up to more than {long.MaxValue}. Check them.")
            : [.. system.Members.Select(members => members.Sum(member => tests.GetValueOrDefault(member)))];
    }

    /// <summary>From the columns <c>component,cost</c>. Identical components are tested through the cheapest of them.</summary>
    public static double[] Costs(string path, NamedStructure system, SystemModelOptions options)
    {
        var costs = Read(
            path,
            "cost",
            row =>
                row.Number("cost") is > 0 and var cost ? cost : throw row.Error("the cost is 0. Give a cost above 0."),
            system.Names,
            options
        );
        var unpriced = system
            .Members.Where(members => !members.Any(costs.ContainsKey))
            .SelectMany(members => members)
            .ToHashSet();
        return Unlisted(system.Names, name => !unpriced.Contains(name)) is { } unlisted
            ? throw new BadInputException($"{path} has no row for {unlisted}. Give every component a cost.")
            : [.. system.Members.Select(members => members.Where(costs.ContainsKey).Min(member => costs[member]))];
    }

    private static Dictionary<string, T> Read<T>(
        string path,
        string column,
        Func<TableRow, T> figureOf,
        ComponentNames names,
        SystemModelOptions options
    )
    {
        var table = Table.Read(path, [Component, column], options.DecimalMark);
        table.Warnings.ToList().ForEach(options.Warn);
        table.RequireUnique(Component);
        Dictionary<string, (T Figure, int Line)> found = [];
        List<string> ignored = [];
        foreach (var row in table.Rows)
        {
            var (text, figure) = (row.Text(Component), figureOf(row));
            if (names.Find(text, row.Error) is not { } name)
            {
                ignored.Add($"{Messages.Quote(text)} (line {row.Line})");
            }
            else if (!found.TryAdd(name, (figure, row.Line)))
            {
                throw row.Error(
                    $"component {Messages.Quote(name)} is also on line {found[name].Line}, once by name and once by label. Combine the two rows."
                );
            }
        }

        if (ignored.Count > 0)
        {
            options.Warn($"{path}: ignored {Wording.List(ignored)}, since the system has no such component.");
        }

        return found.ToDictionary(entry => entry.Key, entry => entry.Value.Figure);
    }

    private static string? Unlisted(ComponentNames names, Func<string, bool> isListed) =>
        names.All.Where(name => !isListed(name)).ToList() is [_, ..] unlisted
            ? Wording.List(unlisted.Select(name => Messages.Quote(name)))
            : null;
}

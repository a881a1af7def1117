using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>Reads a figure for each component from a user's table.</summary>
internal static class ComponentTables
{
    private const string ComponentColumn = "component";

    /// <summary>
    /// Reads the columns <c>component,tests</c>. Identical components add their tests.
    /// A component with no row has 0 tests, which can only raise a bound.
    /// </summary>
    public static long[] Tests(string path, NamedStructure system, SystemModelOptions options)
    {
        var testsByName = ReadColumn(path, "tests", row => row.Count("tests"), system.Names, options);
        var unlisted = system.WithSoftware.Where(name => !testsByName.ContainsKey(name)).ToList();
        if (unlisted.Count > 0)
        {
            options.Warn($"{path} has no row for {QuotedList(unlisted)}: taken as 0 tests.");
        }

        if (TestCount.SumOverflows(testsByName.Values))
        {
            throw new BadInputException($"The tests in {path} add up to more than {long.MaxValue}. Check them.");
        }

        long TestsOfGroup(ImmutableArray<string> group) => group.Sum(name => testsByName.GetValueOrDefault(name));
        return [.. system.Members.Select(TestsOfGroup)];
    }

    /// <summary>
    /// Reads the columns <c>component,cost</c>. Identical components are tested through the cheapest of them,
    /// so only one of them needs a row.
    /// </summary>
    public static double[] Costs(string path, NamedStructure system, SystemModelOptions options)
    {
        var costByName = ReadColumn(path, "cost", CostOf, system.Names, options);
        var groupsWithNoCost = system.Members.Where(group => !group.Any(costByName.ContainsKey));
        var namesWithNoCost = groupsWithNoCost.SelectMany(group => group).ToHashSet();
        if (namesWithNoCost.Count > 0)
        {
            var inModelOrder = system.Names.All.Where(namesWithNoCost.Contains);
            throw new BadInputException(
                $"{path} has no row for {QuotedList(inModelOrder)}. Give every component a cost."
            );
        }

        double CostOfGroup(ImmutableArray<string> group) =>
            group.Where(costByName.ContainsKey).Min(name => costByName[name]);
        return [.. system.Members.Select(CostOfGroup)];
    }

    /// <summary>Reads the columns <c>component,probability</c>, by name. Identical components stay apart.</summary>
    public static Dictionary<string, double> Probabilities(
        string path,
        NamedStructure system,
        SystemModelOptions options
    ) => ReadColumn(path, "probability", ProbabilityOf, system.Names, options);

    private static double ProbabilityOf(TableRow row)
    {
        var probability = row.Number("probability");
        if (probability <= 1)
        {
            return probability;
        }

        throw row.Error("the probability is above 1. Give the probability of failure on one demand, from 0 to 1.");
    }

    private static double CostOf(TableRow row)
    {
        var cost = row.Number("cost");
        if (cost > 0)
        {
            return cost;
        }

        throw row.Error("the cost is 0. Give a cost above 0.");
    }

    /// <summary>The value in each row, by the name of its component. A row may give a label for the name.</summary>
    private static Dictionary<string, T> ReadColumn<T>(
        string path,
        string column,
        Func<TableRow, T> valueOf,
        ComponentNames names,
        SystemModelOptions options
    )
    {
        var tableOptions = new TableOptions { IsKnownName = names.Has };
        var table = Table.Read(path, [ComponentColumn, column], options.DecimalMark, tableOptions);
        foreach (var warning in table.Warnings)
        {
            options.Warn(warning);
        }

        table.RequireUnique(ComponentColumn);
        Dictionary<string, T> valueByName = [];
        Dictionary<string, int> lineByName = [];
        List<string> ignoredRows = [];
        foreach (var row in table.Rows)
        {
            var nameOrLabel = row.Text(ComponentColumn);
            var value = valueOf(row);
            var name = names.Find(nameOrLabel, row.Error);
            if (name is null)
            {
                ignoredRows.Add($"{Messages.Quote(nameOrLabel)} (line {row.Line})");
                continue;
            }

            if (lineByName.TryGetValue(name, out var earlierLine))
            {
                throw row.Error(
                    $"component {Messages.Quote(name)} is also on line {earlierLine}, once by name and once by label. "
                        + "Combine the two rows."
                );
            }

            valueByName.Add(name, value);
            lineByName.Add(name, row.Line);
        }

        if (ignoredRows.Count > 0)
        {
            options.Warn($"{path}: ignored {Wording.List(ignoredRows)}, since the system has no such component.");
            var allNames = names.All.Concat(ignoredRows);
            if (allNames.Any(name => name.Any(TextEncoding.IsLooseAccent)))
            {
                options.Warn(
                    "Some names have an accent that is stored apart from its letter, so names that look alike may "
                        + "differ. Copy them from one file to the other."
                );
            }
        }

        return valueByName;
    }

    private static string QuotedList(IEnumerable<string> names) =>
        Wording.List(names.Select(name => Messages.Quote(name)));
}

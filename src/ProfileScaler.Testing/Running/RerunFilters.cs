using System.Text.RegularExpressions;

namespace ProfileScaler.Testing.Running;

/// <summary>
/// Writes the arguments that select a run's failed tests. They select whole methods, since no runner can be relied on
/// to select one case by its arguments. A filter that misses a test is safe: the test then stays a failure.
/// </summary>
internal static partial class RerunFilters
{
    /// <summary>This many names keep a command line within Windows' limit of 32,767 characters.</summary>
    private const int MostInOneRun = 50;

    /// <summary>The arguments for each of the runs that it takes.</summary>
    /// <param name="run">The run in which the tests failed.</param>
    /// <param name="failed">The failed tests.</param>
    /// <param name="userFilter">The user's own <c>--filter</c>, which still holds.</param>
    public static List<string[]> For(SuiteRun run, IReadOnlyList<TestOutcome> failed, string? userFilter)
    {
        var isNUnit = TestFrameworks.IsNUnit(run.Test);
        if (failed.All(test => test.FullMethod is not null))
        {
            return Expressions(failed.Select(test => ReportedCondition(test, isNUnit)), userFilter);
        }

        var methods = FailedMethod.Behind(failed, FailedMethod.TestEndsIn(run.Counters));
        if (TestFrameworks.IsTUnit(run.Test))
        {
            // A filter takes each of its methods in each of its classes, so "any class" needs a run of its own.
            var kinds = methods.GroupBy(method => method.Class is null);
            return [.. kinds.SelectMany(kind => kind.Chunk(MostInOneRun)).Select(TreeFilter)];
        }

        // Only late versions of xunit v3 take --filter, and they refuse it beside their own options.
        if (TestFrameworks.IsXunit3(run.Test) && userFilter is null)
        {
            var names = methods.Select(method => $"{method.Class ?? "*"}.{method.Name}");
            return [.. names.Chunk(MostInOneRun).Select(some => some.Prepend("--filter-method").ToArray())];
        }

        return Expressions(methods.Select(method => FollowedCondition(method, isNUnit)), userFilter);
    }

    /// <summary>Selects a test by the name that VSTest gave it.</summary>
    private static string ReportedCondition(TestOutcome test, bool isNUnit)
    {
        var fullName = test.FullMethod!;
        var usable = isNUnit ? PlainStart().Match(fullName).Value : fullName.Split('(')[0];
        if (usable == fullName)
        {
            return Is(fullName);
        }

        // A fixture's arguments come before the method's name, which is then needed to leave its other tests out.
        var method = PlainStart().Match(test.Method).Value;
        var isMethodCutOff = method.Length > 0 && !usable.EndsWith($".{method}", StringComparison.Ordinal);
        return isMethodCutOff ? $"({Contains(usable)}&{Contains(method)})" : Contains(usable);
    }

    /// <summary>Selects a test by the names that the journal gave it.</summary>
    private static string FollowedCondition(FailedMethod method, bool isNUnit)
    {
        var ownName = isNUnit ? PlainStart().Match(method.Name).Value : method.Name;
        if (method.Class is null)
        {
            return Contains($".{ownName}");
        }

        if (!isNUnit)
        {
            return Is($"{method.Class}.{ownName}");
        }

        // NUnit writes a fixture's arguments between the two names, and the journal does not have them.
        var fixture = PlainStart().Match(method.Class).Value;
        return $"({Contains(fixture)}&{Contains($".{ownName}")})";
    }

    // TUnit's paths are /assembly/namespace/class/method.
    private static string[] TreeFilter(FailedMethod[] methods)
    {
        var classes = methods.Select(method => method.Class is null ? "*" : ClassPattern(method.Class)).Distinct();
        var names = methods.Select(method => method.Name).Distinct();
        return ["--treenode-filter", $"/*/*/({string.Join('|', classes)})/({string.Join('|', names)})"];
    }

    /// <summary>A class's own name, with room for the classes around it and for type arguments.</summary>
    private static string ClassPattern(string fullName)
    {
        var parts = fullName.Split('[')[0].Split('.', '+')[^1].Split('`');
        return parts.Length == 1 ? $"*{parts[0]}" : $"*{parts[0]}*";
    }

    private static List<string[]> Expressions(IEnumerable<string> conditions, string? userFilter)
    {
        var anyOf = conditions.Distinct().Chunk(MostInOneRun).Select(some => string.Join('|', some));
        return
        [
            .. anyOf.Select(filter => new[] { "--filter", userFilter is null ? filter : $"({userFilter})&({filter})" }),
        ];
    }

    private static string Is(string name) => $"FullyQualifiedName={Escape(name)}";

    private static string Contains(string text) => $"FullyQualifiedName~{Escape(text)}";

    private static string Escape(string value) => FilterOperator().Replace(value, @"\$0");

    [GeneratedRegex(@"[\\()&|=!~]")]
    private static partial Regex FilterOperator();

    // NUnit reads filters by itself, and trips over the spaces and arguments in its own names.
    [GeneratedRegex(@"^[\w.+]*")]
    private static partial Regex PlainStart();
}

using System.Text.RegularExpressions;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Testing.Running;

/// <summary>
/// Writes the arguments that select a run's failed tests. They select whole methods, since no runner can be relied on
/// to select one case by its arguments. A filter that misses a test is safe: the test then stays a failure.
/// </summary>
internal static partial class RerunFilters
{
    /// <summary>This many names keep a command line within Windows' limit of 32,767 characters.</summary>
    private const int MostInOneRun = 100;

    /// <summary>The arguments for each of the runs that it takes.</summary>
    /// <param name="run">The run in which the tests failed.</param>
    /// <param name="failed">The failed tests.</param>
    /// <param name="userFilter">The user's own filter, which still holds.</param>
    public static List<string[]> For(SuiteRun run, IReadOnlyList<TestOutcome> failed, string? userFilter)
    {
        if (failed.All(test => test.FullMethod is not null))
        {
            return Expressions(failed.Select(test => Condition(test.FullMethod!)), userFilter);
        }

        var methods = MethodNames(run, failed);
        if (TestFrameworks.IsTUnit(run.Test))
        {
            return
            [
                .. methods
                    .Chunk(MostInOneRun)
                    .Select(names => new[] { "--treenode-filter", $"/*/*/*/({string.Join('|', names)})" }),
            ];
        }

        if (TestFrameworks.IsXunit3(run.Test))
        {
            var patterns = methods.Select(name => $"*.{name}");
            return [.. patterns.Chunk(MostInOneRun).Select(names => names.Prepend("--filter-method").ToArray())];
        }

        return Expressions(methods.Select(name => $"FullyQualifiedName~.{Escape(name)}"), userFilter);
    }

    /// <summary>
    /// Microsoft.Testing.Platform shows only names for people. Where one is no method's name, the journal tells which
    /// methods threw.
    /// </summary>
    private static List<string> MethodNames(SuiteRun run, IReadOnlyList<TestOutcome> failed)
    {
        var ends = Directory
            .GetFiles(run.Counters, $"*{Recording.JournalExtension}")
            .SelectMany(JournalFile.Read)
            .Where(entry => entry.Call.Role == CallRole.Test && entry.Happened != CallEvent.Began)
            .Select(entry => (entry.Call.Method, Threw: entry.Happened == CallEvent.Threw))
            .ToList();
        var named = failed.Select(test => test.Method).ToHashSet();
        var areAllMethods = named.IsSubsetOf(ends.Select(end => end.Method));
        var chosen = ends.Where(end => named.Contains(end.Method) || (end.Threw && !areAllMethods));

        // A test that failed in its set-up was never called, and has only its name to go by.
        return [.. chosen.Select(end => end.Method).Union(named.Where(name => Identifier().IsMatch(name)))];
    }

    // NUnit puts arguments in a full name, and its own reading of filters trips over them.
    private static string Condition(string fullMethod)
    {
        var beforeArguments = fullMethod.Split('(')[0];
        var comparison = beforeArguments == fullMethod ? '=' : '~';
        return $"FullyQualifiedName{comparison}{Escape(beforeArguments)}";
    }

    private static List<string[]> Expressions(IEnumerable<string> conditions, string? userFilter)
    {
        var anyOf = conditions.Distinct().Chunk(MostInOneRun).Select(some => string.Join('|', some));
        return
        [
            .. anyOf.Select(filter => new[] { "--filter", userFilter is null ? filter : $"({userFilter})&({filter})" }),
        ];
    }

    private static string Escape(string value) => FilterOperator().Replace(value, @"\$0");

    [GeneratedRegex(@"[\\()&|=!~]")]
    private static partial Regex FilterOperator();

    [GeneratedRegex(@"^\w+$")]
    private static partial Regex Identifier();
}

using System.Text.RegularExpressions;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Testing.Running;

/// <summary>
/// A method to run again. Microsoft.Testing.Platform shows only names for people, which filters do not take, so the
/// method behind such a name is looked up in the journal.
/// </summary>
/// <param name="Class">The full name of its class, if that is known.</param>
/// <param name="Name">Its own name.</param>
internal sealed partial record FailedMethod(string? Class, string Name)
{
    /// <summary>The journal entries at which tests ended.</summary>
    public static IEnumerable<JournalEntry> TestEndsIn(string counters) =>
        Directory
            .GetFiles(counters, $"*{Recording.JournalExtension}")
            .SelectMany(JournalFile.Read)
            .Where(entry => entry.Call.Role == CallRole.Test && entry.Happened != CallEvent.Began);

    /// <summary>The methods that may be those of the failed tests.</summary>
    public static List<FailedMethod> Behind(IEnumerable<TestOutcome> failed, IEnumerable<JournalEntry> testEnds)
    {
        var ends = testEnds.Select(end => (Method: Of(end.Call), Threw: end.Happened == CallEvent.Threw)).ToList();
        var followed = ends.Select(end => end.Method).ToLookup(method => TestOutcome.MethodIn(method.Name));
        var threw = ends.Where(end => end.Threw).Select(end => end.Method).ToHashSet();

        var methods = new List<FailedMethod>();
        foreach (var test in failed.DistinctBy(test => test.Name))
        {
            var name = test.Method;
            if (followed.Contains(name))
            {
                // If none of that name threw, one failed by what it returned, or in its tear-down.
                var likeliest = followed[name].Where(threw.Contains).ToList();
                methods.AddRange(likeliest.Count > 0 ? likeliest : followed[name]);
                continue;
            }

            // The name is one for display, or that of a test which failed in its set-up and was never called.
            methods.AddRange(threw);
            if (MethodWithArguments().IsMatch(test.Name))
            {
                methods.Add(new FailedMethod(Class: null, name));
            }
        }

        return [.. methods.Distinct()];
    }

    private static FailedMethod Of(RunnerCall call)
    {
        var arguments = call.Name.IndexOf($".{call.Method}(", StringComparison.Ordinal);
        var endOfClass = arguments >= 0 ? arguments : call.Name.Length - call.Method.Length - 1;
        return new FailedMethod(call.Name[..endOfClass], call.Method);
    }

    [GeneratedRegex(@"^[\w.+]*\w( ?\(.*\))?$")]
    private static partial Regex MethodWithArguments();
}

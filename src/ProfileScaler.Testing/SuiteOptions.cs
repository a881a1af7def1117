using ProfileScaler.Instrumentation;
using ProfileScaler.Testing.Running;

namespace ProfileScaler.Testing;

/// <summary>How to record a test suite.</summary>
/// <param name="Code">Its input is the project or solution, and its filters choose the code under test.</param>
/// <param name="Arguments">What to tell the build and <c>dotnet test</c>.</param>
/// <param name="Warn">Told of whatever makes the profile less than it seems.</param>
internal sealed record SuiteOptions(InstrumentationOptions Code, RunnerArguments Arguments, Action<string> Warn)
{
    /// <summary>Given each line of the runner's output.</summary>
    public Action<string> Print { get; init; } = _ => { };

    /// <summary>Given each line of the runner's standard error, when runs side by side cannot share ours.</summary>
    public Action<string> PrintError { get; init; } = Console.Error.WriteLine;

    /// <summary>Told what is counted and what is left out, where nothing is wrong.</summary>
    public Action<string> Note { get; init; } = _ => { };

    /// <summary>Whether to keep each test's counts apart, for which tests run one at a time.</summary>
    public bool PerTest { get; init; }

    /// <summary>The folder in which instrumented assemblies are kept for later runs, or null to keep none.</summary>
    public string? Cache { get; init; }

    /// <summary>T, if known. Otherwise it is the entries to the demand methods, or the tests that ran.</summary>
    public long? Demands { get; init; }
}

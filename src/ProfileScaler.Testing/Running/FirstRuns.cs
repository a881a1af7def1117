using ProfileScaler.Input;
using ProfileScaler.Source.Projects;
using ProfileScaler.Testing.Building;

namespace ProfileScaler.Testing.Running;

/// <summary>
/// Runs each test project once on each of its frameworks, several at a time as <c>dotnet test</c> does. Each run has
/// its own processes and its own folder of counters, so no run's counts can be taken for another's.
/// </summary>
internal sealed class FirstRuns(SuiteRunner runner, OutputCopies copies, SuiteOptions options)
{
    /// <summary>The runs of each project, in the order of the projects.</summary>
    public List<ProjectRuns> Of(IReadOnlyList<TestProject> projects, int mostAtOnce)
    {
        var batches = projects.SelectMany(BatchesOf).ToList();
        var isAlone = mostAtOnce == 1 || batches.Count == 1;
        var turns = new OutputTurns(batches.Count);
        var runsOfBatches = SideBySide.Run(batches.Count, mostAtOnce, index =>
        {
            try
            {
                return Run(batches[index], say => turns.InTurn(index, say), isAlone);
            }
            finally
            {
                turns.End(index);
            }
        });

        var runOf = runsOfBatches.SelectMany(runs => runs).ToDictionary(run => run.Test);
        return
        [
            .. projects.Select(project => new ProjectRuns(
                runOf[project.Counted],
                [.. project.Others.Select(test => runOf[test])]
            )),
        ];
    }

    /// <summary>A batch for each framework, or one for all if the project runs them in turn.</summary>
    internal static List<Batch> BatchesOf(TestProject project)
    {
        var tests = project.Frameworks.ToList();
        return tests.TrueForAll(test => test.TestsFrameworksInParallel)
            ? tests.ConvertAll(test => new Batch(project, [test]))
            : [new Batch(project, tests)];
    }

    private static string NoteOfFrameworks(TestProject project)
    {
        var others = Wording.List(project.Others.Select(test => test.Framework));
        return $"{project.Name}: the counts come from {project.Counted.Framework}. On {others} the same tests add no "
            + "evidence, and run only for their failures. Choose another with --framework.";
    }

    /// <param name="batch">What to run.</param>
    /// <param name="inTurn">Makes a way of saying something wait for this batch's turn.</param>
    /// <param name="isAlone">Whether no other batch runs at the same time.</param>
    private List<SuiteRun> Run(Batch batch, Func<Action<string>, Action<string>> inTurn, bool isAlone)
    {
        var project = batch.Project;
        var output = new RunOutput(inTurn(options.Print), isAlone ? null : inTurn(options.PrintError));
        var runs = new List<SuiteRun>();
        foreach (var test in batch.Tests)
        {
            var isCounted = test == project.Counted;
            if (isCounted && project.Others.Count > 0)
            {
                inTurn(options.Note)(NoteOfFrameworks(project));
            }

            if (isCounted && options.Code.Progress is not null)
            {
                inTurn(options.Code.Progress)($"Testing {project.Name}");
            }

            runs.Add(runner.RunAll(test, isCounted ? copies.Of(test) : null, output, isAlone));
        }

        return runs;
    }

    /// <summary>Frameworks of one project that run one after another.</summary>
    internal sealed record Batch(TestProject Project, List<BuiltProject> Tests);
}

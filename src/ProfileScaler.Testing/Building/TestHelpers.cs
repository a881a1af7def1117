using ProfileScaler.Input;
using ProfileScaler.Source.Projects;

namespace ProfileScaler.Testing.Building;

/// <summary>
/// Points out counted projects that only tests refer to. Such a project may be the product itself, or it may be fakes
/// or a build tool, whose code would dilute the figures. Only the user knows which, so nothing is left out here.
/// </summary>
internal static class TestHelpers
{
    private static readonly string[] TellingWords = ["Test", "Fake", "Mock", "Stub", "Dumm", "Fixture"];

    /// <summary>A sentence for the user, or null if there is nothing to choose between.</summary>
    /// <param name="projects">All the projects of the build.</param>
    /// <param name="counted">The names of the counted assemblies.</param>
    public static string? Advice(IReadOnlyList<BuiltProject> projects, IReadOnlyCollection<string> counted)
    {
        var usedByOtherCode = projects
            .Where(project => !project.IsTest)
            .SelectMany(project => project.References)
            .ToHashSet();
        var suspects = projects
            .Where(project => counted.Contains(project.AssemblyName) && !usedByOtherCode.Contains(project.Project))
            .Where(project => !HasTestsNamedAfterIt(project, projects))
            .ToList();
        if (suspects.Count == 0 || counted.Count == 1)
        {
            return null;
        }

        var likeliest = suspects.OrderByDescending(IsNamedLikeHelper).ThenBy(project => project.IsPackable).First();
        return $"Only tests refer to {Wording.List(suspects.Select(project => project.AssemblyName))}. "
            + $"Leave out whatever is not part of the program, as in --exclude {likeliest.AssemblyName}.";
    }

    // Shop.Tests leaves no doubt that Shop is the product.
    private static bool HasTestsNamedAfterIt(BuiltProject project, IEnumerable<BuiltProject> projects) =>
        !IsNamedLikeHelper(project)
        && projects.Any(test =>
            test.IsTest && test.AssemblyName.StartsWith($"{project.AssemblyName}.", StringComparison.Ordinal)
        );

    private static bool IsNamedLikeHelper(BuiltProject project) =>
        TellingWords.Any(word => project.AssemblyName.Contains(word, StringComparison.Ordinal));
}

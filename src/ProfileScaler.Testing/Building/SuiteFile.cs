using ProfileScaler.Input;
using ProfileScaler.Source.Projects;

namespace ProfileScaler.Testing.Building;

/// <summary>Finds the project or solution that a path means.</summary>
internal static class SuiteFile
{
    public static string Find(string path)
    {
        const string Fix = "Name a test project or a solution.";
        if (!Directory.Exists(path))
        {
            return !File.Exists(path) ? throw new BadInputException($"There is no file or folder {path}. {Fix}")
                : IsBuildable(path) ? Path.GetFullPath(path)
                : throw new BadInputException($"{path} is not a project or a solution. {Fix}");
        }

        return Directory.GetFiles(path).Where(IsBuildable).Order(StringComparer.Ordinal).ToList() switch
        {
            [] => throw new BadInputException($"{path} holds no project or solution. {Fix}"),
            [var only] => Path.GetFullPath(only),
            var several => throw new BadInputException(
                $"{path} holds several projects or solutions. Name one: {Wording.List(several.Select(file => Path.GetFileName(file)), "or")}."
            ),
        };
    }

    private static bool IsBuildable(string path) => ProjectFile.IsProject(path) || ProjectFile.IsSolution(path);
}

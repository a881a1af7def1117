using System.Reflection;
using System.Runtime.Loader;
using Validation.Driver;

namespace Validation.Libraries.Faults;

/// <summary>Runs a build of a library apart from every other build of it.</summary>
internal static class Release
{
    public static Assembly Load(byte[] image)
    {
        using var stream = new MemoryStream(image);
        return new AssemblyLoadContext(name: null).LoadFromStream(stream);
    }

    public static string[] Answers(string assemblyPath, IEnumerable<string> texts)
    {
        Func<string, string> job = Jobs.For(Load(File.ReadAllBytes(assemblyPath)));
        return [.. texts.Select(text => Demand.Answer(job, text))];
    }
}

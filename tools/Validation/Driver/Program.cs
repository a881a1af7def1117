using System.Reflection;
using System.Text.Json;

namespace Validation.Driver;

/// <summary>The program that is recorded. It gives a library each text of a list, as one demand.</summary>
internal static class Program
{
    /// <param name="arguments">The paths of the library's assembly, and of a JSON array of texts.</param>
    private static void Main(string[] arguments)
    {
        Func<string, string> job = Jobs.For(Assembly.LoadFrom(arguments[0]));
        foreach (string text in JsonSerializer.Deserialize<string[]>(File.ReadAllText(arguments[1]))!)
        {
            Demand.Answer(job, text);
        }
    }
}

using System.Reflection;
using System.Text.Json;
using Libraries;
using Libraries.Workloads;

if (args is ["time", var workload, var warmUp] && Catalogue.Timed.TryGetValue(workload, out var pass))
{
    SteadyState.Serve(pass, double.Parse(warmUp));
    return 0;
}

object? result = args switch
{
    ["exercise"] => Catalogue.Exercises.ToDictionary(
        library => library.Key,
        library => string.Join('\n', library.Value())
    ),
    ["vary"] => Catalogue.Variations.ToDictionary(library => library.Key, library => library.Value().Count()),
    ["compile", .. var names] => names.ToDictionary(name => name, name => JitCheck.CompileAll(Assembly.Load(name))),
    _ => null,
};
if (result is null)
{
    Console.Error.WriteLine(
        $"""
        Usage: Libraries exercise
               Libraries vary
               Libraries compile ASSEMBLY...
               Libraries time {string.Join('|', Catalogue.Timed.Keys)} WARM_UP_SECONDS
        """
    );
    return 2;
}

using Stream output = Console.OpenStandardOutput();
JsonSerializer.Serialize(output, result, JsonSerializerOptions.Web);
return 0;

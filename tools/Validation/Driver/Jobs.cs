using System.Reflection;

namespace Validation.Driver;

/// <summary>
/// What each library does with a text. The calls are bound at run time, so that any release will serve.
/// </summary>
public static class Jobs
{
    /// <summary>Sets the library up, and returns its job.</summary>
    public static Func<string, string> For(Assembly library) =>
        library.GetName().Name switch
        {
            "Markdig" => MarkdownToHtml(library),
            "YamlDotNet" => LoadAndSaveYaml(library),
            "Newtonsoft.Json" => ReadAndWriteJson(library),
            var name => throw new ArgumentException($"There is no job for {name}.", nameof(library)),
        };

    private static Func<string, string> MarkdownToHtml(Assembly library)
    {
        object builder = New(library, "Markdig.MarkdownPipelineBuilder");
        Bind(library, "Markdig.MarkdownExtensions", "UseAdvancedExtensions", builder.GetType())(null, [builder]);
        object pipeline = Bind(library, "Markdig.MarkdownPipelineBuilder", "Build")(builder, [])!;
        Call toHtml = Bind(library, "Markdig.Markdown", "ToHtml", typeof(string), pipeline.GetType());
        return text => (string)toHtml(null, [text, pipeline])!;
    }

    private static Func<string, string> LoadAndSaveYaml(Assembly library)
    {
        const string Stream = "YamlDotNet.RepresentationModel.YamlStream";
        Call load = Bind(library, Stream, "Load", typeof(TextReader));
        Call save = Bind(library, Stream, "Save", typeof(TextWriter), typeof(bool));
        return text =>
        {
            object stream = New(library, Stream);
            using var reader = new StringReader(text);
            using var writer = new StringWriter();
            load(stream, [reader]);
            save(stream, [writer, false]);
            return writer.ToString();
        };
    }

    private static Func<string, string> ReadAndWriteJson(Assembly library)
    {
        const string Convert = "Newtonsoft.Json.JsonConvert";
        Type formatting = library.GetType("Newtonsoft.Json.Formatting", throwOnError: true)!;
        object indented = Enum.Parse(formatting, "Indented");
        Call read = Bind(library, Convert, "DeserializeObject", typeof(string));
        Call write = Bind(library, Convert, "SerializeObject", typeof(object), formatting);
        return text => (string)write(null, [read(null, [text]), indented])!;
    }

    private static object New(Assembly library, string type) =>
        Activator.CreateInstance(library.GetType(type, throwOnError: true)!)!;

    /// <summary>Finds the public method that takes these parameters, and after them only optional ones.</summary>
    private static Call Bind(Assembly library, string type, string name, params Type[] given)
    {
        bool Fits(ParameterInfo[] parameters) =>
            parameters.Take(given.Length).Select(parameter => parameter.ParameterType).SequenceEqual(given)
            && parameters.Skip(given.Length).All(parameter => parameter.IsOptional);

        MethodInfo method = library
            .GetType(type, throwOnError: true)!
            .GetMethods()
            .First(method => method.Name == name && !method.IsGenericMethod && Fits(method.GetParameters()));
        object?[] defaults = [.. method.GetParameters().Skip(given.Length).Select(parameter => parameter.DefaultValue)];
        return (target, arguments) =>
            method.Invoke(target, BindingFlags.DoNotWrapExceptions, null, [.. arguments, .. defaults], null);
    }

    private delegate object? Call(object? target, object?[] arguments);
}

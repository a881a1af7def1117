using Markdig;

// Prints a Markdown file as HTML. Each run is one demand of the field.
MarkdownPipeline pipeline = new MarkdownPipelineBuilder().UseAdvancedExtensions().Build();
Console.Write(Markdown.ToHtml(File.ReadAllText(args[0]), pipeline));

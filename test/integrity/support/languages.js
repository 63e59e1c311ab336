/** Tags that print a value, and the two ends of a branch, as each language's users write them. */
export const LANGUAGES = {
  Handlebars: {
    values: ['{{ first_name }}', '{{{ body_html }}}', '{{formatDate  sent "D MMM"}}', '{{> footer }}', '{{~ a.[0] ~}}'],
    branches: [
      ['{{#if (gt total 5)}}', '{{/if}}'],
      ['{{#each items as |item|}}', '{{/each}}'],
      ['{{^empty}}', '{{/empty}}'],
    ],
  },
  Liquid: {
    values: ['{{ customer.name | default: "a > b" }}', "{{- price | money: '€' -}}", "{% render 'row', a: 1 %}"],
    branches: [
      ['{% if a > 1 and b != "x" %}', '{% endif %}'],
      ['{%- for line in lines -%}', '{%- endfor -%}'],
    ],
  },
  Jinja: {
    values: ["{{ url_for('a', b={'c': 1}) }}", '{{ "%.2f"|format(n) }}', '{# a <b> note #}'],
    branches: [['{% if n < 3 %}', '{% endif %}']],
  },
  Django: {
    values: ['{% url "orders:show" order.id %}', '{{ sent|date:"D d M" }}'],
    branches: [['{% blocktrans with a=b %}', '{% endblocktrans %}']],
  },
  Twig: {
    values: ["{{ path('show', {id: a.id}) }}", "{{ 'a' ~ b|e('html_attr') }}"],
    branches: [['{% if a is not empty %}', '{% endif %}']],
  },
  Go: {
    values: ['{{ .User.Name }}', '{{ printf "%s;%d" .A $b }}', '{{template "row" .}}'],
    branches: [
      ['{{ if eq .Plan "pro" }}', '{{ end }}'],
      ['{{- range $i, $a := .Items }}', '{{- end }}'],
    ],
  },
  ERB: {
    values: ['<%= @user.name %>', '<%= link(a, "b" => "#{c}") %>', '<%== raw %>'],
    branches: [
      ['<% if @a > 1 %>', '<% end %>'],
      ['<%- @items.each do |item| -%>', '<%- end -%>'],
    ],
  },
  EJS: {
    values: ['<%- include("row", {a}) %>', "<%= a ? 'b' : 'c' %>"],
    branches: [['<% items.forEach(item => { %>', '<% }) %>']],
  },
  PHP: {
    values: ['<?= $a->b ?>', '<?php echo htmlspecialchars($a["b"]); ?>'],
    branches: [
      ['<?php if ($a > 1): ?>', '<?php endif; ?>'],
      ['<?php foreach ($a as $k => $v) { ?>', '<?php } ?>'],
    ],
  },
  Blade: {
    values: ['{{ $user->name }}', '{!! $a["b"] !!}', '{{-- a <b> note --}}', "@lang('mail.hi')"],
    branches: [
      ['@if ($a->b > 1 && c("d"))', ' @endif '],
      ['@foreach($a as $k => $v)', ' @endforeach '],
    ],
  },
  FreeMarker: {
    // biome-ignore-start lint/suspicious/noTemplateCurlyInString: this is FreeMarker's syntax
    values: ['${user.name!"you"}', '${a?string("0.00")}', '<@row a="b" />', '<#-- a <b> note -->'],
    // biome-ignore-end lint/suspicious/noTemplateCurlyInString: this is FreeMarker's syntax
    branches: [
      ['<#if (a > 1) && b == "c">', '</#if>'],
      ['[#list a as b]', '[/#list]'],
    ],
  },
  Mailchimp: {
    values: ['*|FNAME|*', '*|DATE:d/m/y|*', '*|HTML:LIST_ADDRESS_HTML|*'],
    branches: [['*|IF:AGE > 18|*', '*|END:IF|*']],
  },
  AMPscript: {
    values: ['%%=v(@name)=%%', '%%=RedirectTo(Concat("a?b=", @c))=%%', '%%First Name%%'],
    branches: [['%%[ IF @a > 1 AND @b == "c" THEN ]%%', '%%[ ENDIF ]%%']],
  },
  SendGrid: {
    values: ['<%asm_group_unsubscribe_raw_url%>', '{{insert name "default=you"}}', '[%first_name | you%]'],
    branches: [['{{#equals a "b"}}', '{{/equals}}']],
  },
}

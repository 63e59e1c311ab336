/** Markup that PostHTML's own parser or renderer changes, or that an option might. */
export const FRAGILE = [
  '<a href="{{ url "Shop" }}">{{ Copy &copy; }}</a>',
  '<p {% if Big %} id="a" {% else %} id="b" {% endif %}>*|FNAME|*</p>',
  '<?php echo $a->b("<BR>"); ?>',
  '<!--[if mso]><TABLE><tr><td NoWrap>&nbsp;<v:fill Type="tile" /><![endif]-->',
  '<!--[if !mso]><!--><b>web</b><!--<![endif]-->',
  '<![if !mso]>bare<![endif]>',
  '<!--[if mso]></td></tr></TABLE><![endif]-->',
]

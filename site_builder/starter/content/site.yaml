# yaml-language-server: $$schema=../schema/site.schema.json
# Who publishes the prices. Only the name is required. A '#' starts a comment.
format: 1
publisher:
  name: Ihre Stadtwerke
  # street: Am Heizwerk 1
  # postcode: 01234
  # city: Musterstadt
  # phone: 030 23125 000
  # email: waerme@example.org
  # website: https://www.example.org

# logo: logo.svg        # an SVG, PNG or JPEG file beside this one
# colour: "#14546e"     # in quotes
# base_url: https://www.example.org/waerme/preise/   # where the site will be
